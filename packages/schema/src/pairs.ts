import { encodeKeys, writeEntries } from '@cborkit/core';
import { Cost, Major, MapKeys, nextMajor } from '@cborkit/core/kit';
import { array, tuple } from './arrays.js';
import { emptyOf } from './empty.js';
import { gradeOf } from './grade.js';
import { keyReader } from './maps.js';
import { failValue } from './mismatch.js';
import type { Node } from './node.js';
import { readOther } from './other.js';
import { define, nodeOf, type Schema } from './schema.js';

/**
 * A map as a list of its entries, in wire order. A key may come more than once.
 *
 * @param key The schema of each key.
 * @param value The schema of each value.
 * @example
 * s.bind(s.pairs(s.int(), s.boolean())).decode(Uint8Array.of(0xa2, 1, 0xf5, 1, 0xf4)); // [[1, true], [1, false]]
 */
export function pairs<Key, KeyInput, Value, ValueInput>(
  key: Schema<Key, KeyInput>,
  value: Schema<Value, ValueInput>,
): Schema<[Key, Value][], (readonly [KeyInput, ValueInput])[]> {
  const keyNode = nodeOf(key, 'pairs');
  const valueNode = nodeOf(value, 'pairs');
  // The value is what this schema holds. Only the bytes differ.
  const list = nodeOf(array(tuple([key, value])), 'pairs');
  const node: Node = {
    expected: 'a map',
    expectedValue: 'an array of pairs',
    kinds: ['map'],
    empty: emptyOf(list),
    accepts: list.accepts,
    grade: (entries, grades) => gradeOf(list, entries, grades),
    validate: list.validate,
    reader(binder) {
      const readKey = keyReader(keyNode, binder);
      const readValue = binder.read(valueNode);
      return function read(reader): unknown {
        if (nextMajor(reader) !== Major.Map) return readOther(reader, node, read);
        const count = reader.map();
        const keys = new MapKeys();
        const entries: unknown[] = [];
        reader.charge(Cost.Instance);
        while (reader.more(count, entries.length, true)) {
          const start = reader.offset;
          const key = readKey(reader);
          keys.check(reader, start);
          reader.charge(Cost.Container + Cost.Slot * 2);
          try {
            entries.push([key, readValue(reader)]);
          } catch (error) {
            throw reader.under(key, error);
          }
        }
        reader.leave();
        return entries;
      };
    },
    writer(binder) {
      const writeKey = binder.write(keyNode, 'key');
      const writeValue = binder.write(valueNode);
      const { compareKeys } = binder.config.write;
      return (entries, writer) => {
        if (!Array.isArray(entries)) failValue(writer, node, entries);
        for (const entry of entries) {
          if (!Array.isArray(entry) || entry.length !== 2)
            failValue(writer, { expected: 'a key and a value', expectedValue: undefined }, entry);
        }
        // A codec that orders keys has no order for two equal ones.
        if (compareKeys) {
          const keys = entries.map((entry) => entry[0]);
          return writeEntries(writer, keys, (at) => writeValue(entries[at][1], writer), entries, writeKey);
        }
        writer.map(entries.length, entries);
        for (const [key, value] of entries) {
          writer.key(encodeKeys(writer, [key], writeKey)[0]);
          try {
            writeValue(value, writer);
          } catch (error) {
            throw writer.under(key, error);
          }
        }
        writer.leave();
      };
    },
  };
  return define(node, arguments[2]);
}
