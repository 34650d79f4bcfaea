import { type Config, type EncodedKey, encodeKeys, type WriteItem, type Writer } from '@cborkit/core';
import { type Shape, ShapeTree } from './shapes.js';

type PlainObject = Record<string, unknown>;

const { hasOwnProperty: hasOwn } = Object.prototype;

/** Writes plain objects with sorted keys. Fast because each shape's keys are encoded and sorted only once. */
export function sortedObjectWriter(): WriteItem<PlainObject> {
  // One extension may serve several codecs, and each encodes keys in its own way.
  const trees = new WeakMap<Config, ShapeTree>();
  let config: Config | undefined;
  let tree: ShapeTree;
  return (object, writer) => {
    if (writer.config !== config) {
      config = writer.config;
      tree = trees.get(config) ?? new ShapeTree();
      trees.set(config, tree);
    }
    writeObject(object, writer, tree);
  };
}

function writeObject(object: PlainObject, writer: Writer, tree: ShapeTree): void {
  const keepsUndefined = writer.config.undefinedProperties === 'keep';
  const keys: string[] = [];
  const values: unknown[] = [];
  let shape: Shape | undefined = tree.root;
  for (const key in object) {
    if (!hasOwn.call(object, key)) continue;
    const value = object[key];
    if (value === undefined && !keepsUndefined) continue;
    keys.push(key);
    values.push(value);
    shape = shape?.next(key);
  }
  writer.map(keys.length, object);
  const sorted = shape?.sorted ?? sortKeys(keys, writer, tree);
  let index = 0;
  try {
    for (let place = 0; place < sorted.length; place++) {
      const key = sorted[place];
      index = key.index;
      writer.key(key);
      writer.value(values[index]);
    }
  } catch (error) {
    throw writer.under(keys[index], error);
  }
  writer.leave();
}

function sortKeys(keys: string[], writer: Writer, tree: ShapeTree): EncodedKey[] {
  const sorted = encodeKeys(writer, keys);
  const shape = tree.admit(keys);
  if (shape) shape.sorted = sorted;
  return sorted;
}
