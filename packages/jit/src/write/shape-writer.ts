import type { Config, Writer } from '@cborkit/core';
import { writeProperties } from '@cborkit/core/kit';
import { Budget } from '../source.js';
import { generateArrayWriter, generateShapeWriter } from './generate.js';
import type { Policy } from './policy.js';
import { type PlainObject, Shapes, type Site } from './shapes.js';

// Generated functions have large frames, so what nests deeper is left to the core.
const maxDepth = 48;

/** Writes objects for one codec: by generated code where there is some, and otherwise while counting their shapes. */
export class ShapeWriter {
  readonly budget = new Budget();
  readonly #shapes = new Shapes();

  constructor(
    readonly config: Config,
    readonly policy: Policy,
    readonly threshold: number,
  ) {}

  object(object: PlainObject, writer: Writer, site: Site): void {
    const names = Object.keys(object);
    if (writer.depth < maxDepth) {
      const expected = site.writeShape;
      if (expected?.(object, names, writer)) return;
      const shape = this.#shapes.find(names);
      if (shape !== undefined) {
        if (shape.write === undefined && ++shape.uses >= this.threshold) {
          if (this.budget.isSpent) {
            if (this.budget.renews(names.length)) this.#shapes.clear();
          } else {
            shape.uses = -Infinity;
            shape.write = generateShapeWriter(this, shape.names);
          }
        }
        if (shape.write !== undefined) {
          site.writeShape = shape.write;
          shape.write(object, names, writer);
          return;
        }
      }
    }
    writeProperties(object, writer, names);
  }

  /** Writes an array or an object for generated code. The tests are those of the core, in its order. */
  nested(value: object, writer: Writer, site: Site): void {
    if (Array.isArray(value)) {
      if (
        this.policy.arrays &&
        site.writeArray === undefined &&
        ++site.arrays === this.threshold &&
        !this.budget.isSpent
      )
        site.writeArray = generateArrayWriter(this);
      writer.value(value);
    } else if (this.policy.objects && Object.getPrototypeOf(value) === Object.prototype)
      this.object(value as PlainObject, writer, site);
    else writer.value(value);
  }
}
