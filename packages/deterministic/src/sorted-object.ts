import { type Config, type EncodedKey, encodeKeys, type PredicateMapping, type Writer } from '@cborkit/core';
import { determinism } from './determinism.js';
import { type Shape, ShapeTree } from './shapes.js';
import { orderOfText } from './text-order.js';

type PlainObject = Record<string, unknown>;

// Each codec encodes keys in its own way, and so remembers its own.
const sorters = /* @__PURE__ */ new WeakMap<Config, ObjectSorter>();

/** Writes a plain object with sorted keys. */
export function writeSorted(object: PlainObject, writer: Writer): void {
  const { config } = writer;
  let sorter = sorters.get(config);
  if (!sorter) {
    sorter = new ObjectSorter(config);
    sorters.set(config, sorter);
  }
  sorter.write(object, writer);
}

class ObjectSorter {
  readonly #shapes = new ShapeTree();
  readonly #keepsUndefined: boolean;
  /** Whether keys are written as they are, so that their order can be told from the strings. */
  readonly #sortsAsText: boolean;

  constructor(config: Config) {
    const isStandard = typeof config.facet(determinism)?.keyOrder === 'string';
    const testsStrings = [...config.types.values()].some((type) => (type as PredicateMapping).sees === 'all');
    this.#keepsUndefined = config.undefinedProperties === 'keep';
    this.#sortsAsText = isStandard && !config.write.key && !config.write.text && !testsStrings;
  }

  /**
   * Fast because a shape's keys are sorted and encoded once. `Object.keys` keeps its speed, where a
   * `for...in` loop is slow for good once it has met a dictionary or an object with no prototype.
   */
  write(object: PlainObject, writer: Writer): void {
    const keys = Object.keys(object);
    const values: unknown[] = new Array(keys.length);
    let shape: Shape | undefined = this.#shapes.root;
    let count = 0;
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index];
      const value = object[key];
      // A getter may have deleted the property.
      if (value === undefined && !(this.#keepsUndefined && Object.hasOwn(object, key))) continue;
      keys[count] = key;
      values[count++] = value;
      shape = shape?.next(key);
    }
    writer.map(count, object);
    if (shape?.sorted) writeEncoded(shape.sorted, keys, values, writer);
    else this.#writeNew(keys.slice(0, count), values, writer);
    writer.leave();
  }

  #writeNew(keys: string[], values: unknown[], writer: Writer): void {
    const shape = this.#shapes.admit(keys);
    const order = !shape && this.#sortsAsText && orderOfText(keys);
    if (order) return writeAsText(order, keys, values, writer);
    const sorted = encodeKeys(writer, keys);
    if (shape) shape.sorted = sorted;
    writeEncoded(sorted, keys, values, writer);
  }
}

function writeEncoded(sorted: EncodedKey[], keys: string[], values: unknown[], writer: Writer): void {
  for (let place = 0; place < sorted.length; place++) {
    const key = sorted[place];
    writer.key(key);
    try {
      writer.value(values[key.index]);
    } catch (error) {
      throw writer.under(keys[key.index], error);
    }
  }
}

function writeAsText(order: number[], keys: string[], values: unknown[], writer: Writer): void {
  const { checkKey } = writer.config.write;
  for (const index of order) {
    const start = writer.offset;
    try {
      writer.plainText(keys[index]);
      checkKey?.(writer.output.subarray(start, writer.offset), writer);
      writer.value(values[index]);
    } catch (error) {
      throw writer.under(keys[index], error);
    }
  }
}
