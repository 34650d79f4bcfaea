import { InvalidError } from '../errors.js';
import { isObject } from '../options.js';
import { keyIdentity } from './key-identity.js';
import type { Reader, ReadItem } from './reader.js';

/** Applies the codec's policy to a repeated key: fails, or says whether its value replaces the first. */
export function replacesDuplicate(reader: Reader, key: unknown, start: number): boolean {
  const policy = reader.config.duplicateKeys;
  if (policy !== 'refuse') return policy === 'last';
  reader.start = start;
  throw reader.under(key, new InvalidError('duplicate map key', { code: 'duplicate-key' }));
}

/** Reads a whole map into a `Map`, under the codec's key checks and its policy for duplicates. */
export function readEntries<Key, Value>(
  reader: Reader,
  readKey: ReadItem<Key>,
  readValue: (reader: Reader, key: Key) => Value,
): Map<Key, Value> {
  return finishEntries(reader, readKey, readValue, new Map(), reader.map(), 0, 0, 0);
}

/** Reads the entries of an open map from `index` on, and leaves it. */
export function finishEntries<Key, Value>(
  reader: Reader,
  readKey: ReadItem<Key>,
  readValue: (reader: Reader, key: Key) => Value,
  map: Map<Key, Value>,
  count: number,
  index: number,
  previousStart: number,
  previousEnd: number,
  pendingStart = -1,
  pendingKey?: Key,
): Map<Key, Value> {
  let objectKeys: Map<string, Key> | undefined;
  for (; pendingStart >= 0 || reader.more(count, index, true); index++, pendingStart = -1) {
    const start = pendingStart < 0 ? reader.offset : pendingStart;
    let key = pendingStart < 0 ? readKey(reader) : (pendingKey as Key);
    reader.start = start;
    reader.config.read.checkKey?.(start, previousStart, previousEnd, reader);
    previousStart = start;
    previousEnd = reader.offset;
    if (count !== 1 && isObject(key)) {
      // A Map tells objects apart by identity, so an equal key is replaced by its first occurrence.
      const identity = keyIdentity(reader, start);
      objectKeys ??= new Map();
      key = objectKeys.get(identity) ?? key;
      objectKeys.set(identity, key);
    }
    const isKept = !map.has(key) || replacesDuplicate(reader, key, start);
    try {
      if (isKept) map.set(key, readValue(reader, key));
      else reader.value();
    } catch (error) {
      throw reader.under(key, error);
    }
  }
  reader.leave();
  return map;
}
