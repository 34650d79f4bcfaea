import type { Config, Reader, ReadItem } from '@cborkit/core';
import { finishRecord, Major, refund } from '@cborkit/core/kit';
import { Budget } from '../budget.js';
import { generateReader } from './generate.js';
import { holdsNumbers, maxDepth } from './left-to-core.js';
import { Families, type Family, kindOf, Site, Step } from './shapes.js';

// A map with more keys, or a place that has held more keys, belongs to a dictionary.
const maxKeys = 128;
const maxRivals = 16;
// Only so many arrays in a row get a `Site`.
const maxArrayNesting = 3;

type PlainObject = Record<string, unknown>;

/** Reads values for one codec: by generated code where there is some, and otherwise while noting their shapes. */
export class ShapeReader {
  readonly budget: Budget;
  readonly #families = new Families();
  readonly #readValue = (reader: Reader) => this.value(reader, reader.view, reader.input.length);

  constructor(
    readonly config: Config,
    readonly core: ReadItem,
    threshold: number,
  ) {
    this.budget = new Budget(threshold, () => this.#families.clear());
  }

  value(reader: Reader, view: DataView, end: number, site?: Site, nesting = 0): unknown {
    const at = reader.offset;
    if (at >= end) return this.core(reader);
    const initial = view.getUint8(at);
    if (site !== undefined) site.kinds |= kindOf(initial);
    if (initial >> 6 !== Major.Array >> 1 || reader.depth >= maxDepth) return this.core(reader);
    if (initial >> 5 === Major.Map) return this.#map(reader, view, end, site);
    if (holdsNumbers(view, at, end)) return this.core(reader);
    if (site !== undefined && nesting < maxArrayNesting) site.elements ??= new Site();
    return this.#array(reader, view, end, site?.elements, nesting + 1);
  }

  #array(reader: Reader, view: DataView, end: number, site: Site | undefined, nesting: number): unknown[] {
    const count = reader.array();
    // Every claimed item needs a byte, so all that is allocated ahead stays within the input's size.
    const array = count > 0 && reader.items <= end ? new Array(count) : [];
    let index = 0;
    try {
      for (; reader.more(count, index); index++) array[index] = this.value(reader, view, end, site, nesting);
    } catch (error) {
      throw reader.under(index, error);
    }
    reader.leave();
    return array;
  }

  #map(reader: Reader, view: DataView, end: number, site: Site | undefined): unknown {
    const at = reader.offset;
    const initial = view.getUint8(at);
    const info = initial & 31;
    const keyAt = at + (info === 24 ? 2 : info === 25 ? 3 : info === 26 ? 5 : 1);
    if (!info || (info > 26 && info < 31) || keyAt + 2 > end) return this.core(reader);
    const keyInitial = view.getUint8(keyAt);
    if (keyInitial >> 5 !== Major.Text) return this.core(reader);
    const count =
      info < 24
        ? info
        : info === 24
          ? view.getUint8(at + 1)
          : info === 25
            ? view.getUint16(at + 1)
            : info === 26
              ? view.getUint32(at + 1)
              : -1;
    if (!count) return this.core(reader);
    const keyHash = keyInitial & 31 ? view.getUint16(keyAt) << 8 : 0;
    const family = count < maxKeys ? this.#families.find(initial, count, keyHash) : undefined;
    if (site !== undefined) site.family = family;
    const read = family?.read;
    const value = read === undefined ? undefined : read(reader, view, end, at, initial);
    return value ?? this.#entries(reader, view, end, reader.map(), family, family?.root, {}, 0, 0);
  }

  /** Takes over from generated code that has read the `values` up to `step`, and does not know what follows. */
  resume(
    reader: Reader,
    view: DataView,
    end: number,
    family: Family,
    step: Step,
    stepStart: number,
    values: unknown[],
  ): object {
    const object: PlainObject = {};
    const path = step.path();
    for (let index = 0; index < path.length; index++) object[path[index].key] = values[index];
    return this.#entries(reader, view, end, family.count, family, step, object, path.length, stepStart);
  }

  #entries(
    reader: Reader,
    view: DataView,
    end: number,
    count: number,
    family: Family | undefined,
    last: Step | undefined,
    object: PlainObject,
    index: number,
    lastStart: number,
  ): object {
    for (; reader.more(count, index, true); index++) {
      const start = reader.offset;
      let step = last?.next;
      while (step !== undefined && !step.matches(view, start, end)) step = step.rival;
      if (step === undefined && last !== undefined && index < maxKeys)
        step = this.#learn(reader, last, lastStart, object);
      if (step === undefined) {
        reader.offset = start;
        return finishRecord(
          reader,
          this.#readValue,
          count,
          object,
          index,
          lastStart,
          lastStart + (last?.size ?? 0),
        );
      }
      reader.offset = start + step.size;
      try {
        object[step.key] = this.value(reader, view, end, step);
      } catch (error) {
        throw reader.under(step.key, error);
      }
      last = step;
      lastStart = start;
    }
    reader.leave();
    this.budget.tick();
    if (family && last?.isBuilt === false && this.budget.grants(last.heat, index))
      generateReader(this, family, last);
    return object;
  }

  /** Remembers the next key of `object`, unless it can have no shape or there is no room. */
  #learn(reader: Reader, last: Step, lastStart: number, object: object): Step | undefined {
    const { offset: start, memory } = reader;
    const initial = reader.peek();
    if (initial >> 5 !== Major.Text || (initial & 31) > 24 || !this.#families.hasRoom()) return;
    let rivals = 0;
    for (let step = last.next; step !== undefined; step = step.rival) rivals++;
    if (rivals >= maxRivals) return;
    const key = reader.text();
    // A key that is learned costs what it will cost next time.
    refund(reader, memory);
    // Objects reorder keys that are integers, and inherited names such as __proto__ cannot be assigned.
    if (/^\d/.test(key) || key in object) return;
    reader.start = start;
    this.config.read.checkKey?.(start, lastStart, lastStart + last.size, reader);
    // A property name is interned, and keeps no part of the input alive.
    const [name] = Object.keys({ [key]: 0 });
    last.next = new Step(name, reader.slice(start, reader.offset, false), last, last.next);
    return last.next;
  }
}
