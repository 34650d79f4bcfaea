import type { Config, Writer } from '@cborkit/core';
import { writeProperties } from '@cborkit/core/kit';
import { Budget } from '../budget.js';
import { generateArrayWriter, generateShapeWriter, maxDepth } from './generate.js';
import type { Policy } from './policy.js';
import { type PlainObject, Shapes, type Site } from './shapes.js';

/** Writes objects for one codec: by generated code where there is some, and otherwise while counting their shapes. */
export class ShapeWriter {
  readonly budget: Budget;
  readonly #shapes = new Shapes();

  constructor(
    readonly config: Config,
    readonly policy: Policy,
    threshold: number,
  ) {
    this.budget = new Budget(threshold, () => this.#shapes.clear());
  }

  /** Writes a plain object with these `names`, for which `site` had no code. */
  object(object: PlainObject, names: string[], writer: Writer, site: Site): void {
    const shape = writer.depth < maxDepth ? this.#shapes.find(names) : undefined;
    if (shape !== undefined && shape.write === undefined && this.budget.grants(shape.heat, names.length))
      shape.write = generateShapeWriter(this, shape.names);
    if (shape?.write === undefined) {
      this.budget.tick();
      writeProperties(object, writer, names);
    } else {
      site.writeShape = shape.write;
      shape.write(object, names, writer);
    }
  }

  /** Writes an array for which `site` had no code. */
  array(array: unknown[], writer: Writer, site: Site): void {
    if (site.writeArray === undefined && this.budget.grants(site.arrays, 1))
      site.writeArray = generateArrayWriter(this);
    writer.value(array);
  }
}
