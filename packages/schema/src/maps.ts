import { encode, Reader, type ReadItem, readEntries, writeEntries } from '@cborkit/core';
import { isPlain, Major, mark, nextMajor, rewind } from '@cborkit/core/kit';
import { childOf } from './child.js';
import { exact, withPart } from './grade.js';
import { readLiteral, renamed } from './keys.js';
import { failValue } from './mismatch.js';
import type { Binder, Node } from './node.js';
import { isMap, isObject, type Properties } from './objects.js';
import { readOther } from './other.js';
import { recordReader } from './read-record.js';
import { define, nodeOf, type Schema } from './schema.js';
import { text } from './strings.js';

/** Reads a map's keys. One that the codec renames is given to the schema under its new name. */
export function keyReader(node: Node, binder: Binder): ReadItem {
  const { config } = binder;
  const read = binder.read(node);
  if (!config.read.key) return read;
  return (reader) => {
    const before = mark(reader);
    const key = readLiteral(reader);
    const name = renamed(reader, key);
    if (name !== key) return read(new Reader(config, encode(name)));
    rewind(reader, before);
    return read(reader);
  };
}

/**
 * A map with any type of key, as a `Map` in wire order.
 *
 * @param key The schema of every key.
 * @param value The schema of every value.
 * @example
 * const Headers = s.map(s.int(), s.bytes());
 */
export function map<Key, KeyInput, Value, ValueInput>(
  key: Schema<Key, KeyInput>,
  value: Schema<Value, ValueInput>,
): Schema<Map<Key, Value>, Map<KeyInput, ValueInput>> {
  const keyNode = nodeOf(key, 'map');
  const valueNode = nodeOf(value, 'map');
  const node: Node = {
    expected: 'a map',
    expectedValue: 'a Map',
    kinds: ['map'],
    empty: { make: () => new Map(), test: (entries) => isMap(entries) && !entries.size },
    accepts: isMap,
    grade(entries: Map<unknown, unknown>, grades) {
      let grade = exact;
      for (const [key, value] of entries) {
        grade = withPart(withPart(grade, keyNode, key, grades), valueNode, value, grades);
      }
      return grade;
    },
    validate: (entries: Map<unknown, unknown>, validator) =>
      new Map(
        Array.from(entries, ([key, value]) => [
          validator.child(key, keyNode, key),
          validator.child(key, valueNode, value),
        ]),
      ),
    reader(binder) {
      const readKey = keyReader(keyNode, binder);
      const readValue = binder.read(valueNode);
      return function read(reader): unknown {
        return nextMajor(reader) === Major.Map
          ? readEntries(reader, readKey, readValue)
          : readOther(reader, node, read);
      };
    },
    writer(binder) {
      const writeKey = binder.write(keyNode, 'key');
      const writeValue = binder.write(valueNode);
      return (entries, writer) => {
        if (!isMap(entries)) failValue(writer, node, entries);
        const values = [...entries.values()];
        writeEntries(writer, [...entries.keys()], (at) => writeValue(values[at], writer), entries, writeKey);
      };
    },
  };
  return define(node, arguments[2]);
}

// An instance may keep its data in private fields, which would be written as an empty map.
const isPlainObject = (value: unknown): value is Properties =>
  isObject(value) && isPlain(Object.getPrototypeOf(value));

/**
 * A map with text keys, as a plain object.
 *
 * @param value The schema of every value.
 * @example
 * const Scores = s.record(s.uint());
 */
export function record<Output, Input>(
  value: Schema<Output, Input>,
): Schema<Record<string, Output>, Record<string, Input>> {
  const keyNode = nodeOf(text(), 'record');
  const valueNode = nodeOf(value, 'record');
  const node: Node = {
    expected: 'a map',
    expectedValue: 'a plain object',
    kinds: ['map'],
    empty: { make: () => ({}), test: (object) => isPlainObject(object) && !Object.keys(object).length },
    accepts: isPlainObject,
    grade: (object: Properties, grades) =>
      Object.values(object).reduce<number>(
        (grade, value) => withPart(grade, valueNode, value, grades),
        exact,
      ),
    validate: (object: Properties, validator) =>
      Object.fromEntries(
        Object.entries(object).map(([key, value]) => [key, validator.child(key, valueNode, value)]),
      ),
    reader(binder) {
      return recordReader(node, keyReader(keyNode, binder), childOf(valueNode, binder), binder.config);
    },
    writer(binder) {
      const writeKey = binder.write(keyNode, 'key');
      const writeValue = binder.write(valueNode);
      const { write: hooks, invalidText, undefinedProperties } = binder.config;
      // Distinct strings then have distinct bytes and keep their order, so keys are written as they come.
      const hasPlainKeys =
        !(hooks.key || hooks.text || hooks.checkKey || hooks.compareKeys) && invalidText === 'refuse';
      return (object, writer) => {
        if (!isPlainObject(object)) failValue(writer, node, object);
        let keys = Object.keys(object);
        if (undefinedProperties === 'omit') keys = keys.filter((key) => object[key] !== undefined);
        if (!hasPlainKeys) {
          return writeEntries(writer, keys, (at) => writeValue(object[keys[at]], writer), object, writeKey);
        }
        writer.map(keys.length, object);
        for (const key of keys) {
          try {
            writer.plainText(key);
            writeValue(object[key], writer);
          } catch (error) {
            throw writer.under(key, error);
          }
        }
        writer.leave();
      };
    },
  };
  return define(node, arguments[1]);
}
