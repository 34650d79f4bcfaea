import { readEntries, replacesDuplicate, writeEntries } from '@cborkit/core';
import { exact, withPart } from './grade.js';
import { failValue, readOther } from './mismatch.js';
import type { Node } from './node.js';
import { isMap, isObject, makeSparse, type Properties, setOwn } from './objects.js';
import { define, nodeOf, type Schema } from './schema.js';
import { text } from './strings.js';

/** A map with any type of key, as a `Map` in wire order. */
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
      const readKey = binder.read(keyNode);
      const readValue = binder.read(valueNode);
      return function read(reader): unknown {
        return reader.peek() >> 5 === 5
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
  return define(node);
}

// An instance may keep its data in private fields, which would be written as an empty map.
function isPlainObject(value: unknown): value is Properties {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}

/** A map with text keys, as a plain object. */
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
      const readKey = binder.read(keyNode);
      const readValue = binder.read(valueNode);
      const { checkKey } = binder.config.read;
      return function read(reader): unknown {
        if (reader.peek() >> 5 !== 5) return readOther(reader, node, read);
        const count = reader.map();
        const object: Properties = {};
        let previousStart = 0;
        let previousEnd = 0;
        let isSparse = false;
        for (let index = 0; reader.more(count, index, true); index++) {
          const start = reader.offset;
          const key = readKey(reader) as string;
          reader.start = start;
          checkKey?.(start, previousStart, previousEnd, reader);
          previousStart = start;
          previousEnd = reader.offset;
          if (!isSparse && key.charCodeAt(0) <= 0x39 && key >= '0') {
            makeSparse(object);
            isSparse = true;
          }
          const isKept = !Object.hasOwn(object, key) || replacesDuplicate(reader, key, start);
          try {
            if (isKept) setOwn(object, key, readValue(reader));
            else reader.value();
          } catch (error) {
            throw reader.under(key, error);
          }
        }
        reader.leave();
        return object;
      };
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
  return define(node);
}
