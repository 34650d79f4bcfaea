import { InvalidError } from '../errors.js';
import { isObject } from '../options.js';
import { startsWithDigit } from '../runtime.js';
import { ObjectKeys } from './object-keys.js';
import type { Reader, ReadItem } from './reader.js';

/** Sets an own property, whatever the prototype has under its name. */
export function defineOwn(object: object, key: string, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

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
  const count = reader.map();
  if (reader.more(count, 0, true))
    return finishMap(reader, readKey, readValue, count, 0, 0, 0) as Map<Key, Value>;
  reader.leave();
  return new Map();
}

/**
 * Reads the rest of an open map, which has an entry at `index`, and leaves it. Entries go into
 * `object` for as long as the keys are text, and from then on into a `Map`.
 */
export function finishMap<Key, Value>(
  reader: Reader,
  readKey: ReadItem<Key>,
  readValue: (reader: Reader, key: Key) => Value,
  count: number,
  index: number,
  previousStart: number,
  previousEnd: number,
  object?: Record<string, Value>,
): unknown {
  let map = object ? undefined : new Map<unknown, Value>();
  // The keys in wire order, once there is one that an object might put first.
  let order: string[] | undefined;
  let objectKeys: ObjectKeys<Key> | undefined;
  do {
    const start = reader.offset;
    let key = readKey(reader);
    reader.start = start;
    reader.config.read.checkKey?.(start, previousStart, previousEnd, reader);
    previousStart = start;
    previousEnd = reader.offset;
    if (object && typeof key !== 'string') {
      map = new Map();
      if (index) for (const name of order ?? Object.keys(object)) map.set(name, object[name]);
      object = undefined;
    }
    if (count !== 1 && isObject(key)) {
      objectKeys ??= new ObjectKeys();
      key = objectKeys.firstEqual(reader, key, start);
    }
    const name = key as string;
    // Own or inherited. For a new string, `in` would be much slower than these two.
    const isTaken = object ? object[name] !== undefined || Object.hasOwn(object, name) : map?.has(key);
    const isSkipped =
      isTaken && (!object || Object.hasOwn(object, name)) && !replacesDuplicate(reader, key, start);
    if (object && !order && startsWithDigit(name)) {
      order = Object.keys(object);
      // After a huge index, V8 keeps indexes in a table. Otherwise {"999": 0} would take 12 kB.
      object[2 ** 30] = 0 as Value;
      delete object[2 ** 30];
    }
    order?.push(name);
    try {
      if (isSkipped) reader.value();
      else if (!object) map?.set(key, readValue(reader, key));
      else if (!isTaken) object[name] = readValue(reader, key);
      else defineOwn(object, name, readValue(reader, key));
    } catch (error) {
      throw reader.under(key, error);
    }
  } while (reader.more(count, ++index, true));
  reader.leave();
  return object ?? map;
}
