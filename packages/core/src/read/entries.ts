import type { ReadHooks } from '../extension.js';
import { defineOwn } from '../own.js';
import { startsWithDigit } from '../runtime.js';
import { MapKeys, replacesDuplicate } from './map-keys.js';
import { Cost } from './memory.js';
import type { Reader, ReadItem } from './reader.js';

/** Reads a whole map into a `Map`, under the codec's key checks and its policy for duplicates. */
export function readEntries<Key, Value>(
  reader: Reader,
  readKey: ReadItem<Key>,
  readValue: (reader: Reader, key: Key) => Value,
  hooks?: ReadHooks,
): Map<Key, Value> {
  const count = reader.map();
  return finishMap(
    reader,
    readKey,
    readValue,
    count,
    0,
    reader.more(count, 0, true),
    new MapKeys(),
    undefined,
    hooks,
  ) as Map<Key, Value>;
}

/**
 * Reads the rest of an open map, from the entry at `index` if it `hasMore`, and leaves it. Entries go
 * into `object` for as long as the keys are text, and from then on into a `Map`.
 */
export function finishMap<Key, Value>(
  reader: Reader,
  readKey: ReadItem<Key>,
  readValue: (reader: Reader, key: Key) => Value,
  count: number,
  index: number,
  hasMore: boolean,
  keys: MapKeys,
  object?: Record<string, unknown>,
  hooks?: ReadHooks,
): unknown {
  let map = object ? undefined : new Map<unknown, unknown>();
  // The keys in wire order, once there is one that an object might put first.
  let order: string[] | undefined;
  reader.charge(Cost.Map + index * Cost.Key);
  hooks?.open?.((object ?? map) as object, reader);
  for (; hasMore; hasMore = reader.more(count, ++index, true)) {
    const start = reader.offset;
    let key = readKey(reader);
    keys.check(reader, start);
    if (hooks?.key) key = hooks.key(key, reader) as Key;
    if (object && typeof key !== 'string') {
      map = new Map();
      if (index) for (const name of order ?? Object.keys(object)) map.set(name, object[name]);
      object = order = undefined;
      hooks?.open?.(map, reader);
    }
    if (count !== 1) key = keys.firstEqual(reader, key, start);
    const name = key as string;
    // Own or inherited. For a new string, `in` would be much slower than these two.
    const isTaken = object ? object[name] !== undefined || Object.hasOwn(object, name) : map?.has(key);
    const isRepeat = isTaken && (!object || Object.hasOwn(object, name));
    const isKept = !isRepeat || replacesDuplicate(reader, key, start);
    if (!isRepeat) keys.add(reader, key);
    if (object && !order && startsWithDigit(name)) {
      order = Object.keys(object);
      // After a huge index, V8 keeps indexes in a table. Otherwise {"999": 0} would take 12 kB.
      object[2 ** 30] = 0;
      delete object[2 ** 30];
    }
    if (!isRepeat) order?.push(name);
    try {
      let value = isKept ? readValue(reader, key) : reader.value();
      if (!isKept) continue;
      if (hooks?.entry) value = hooks.entry(value, key, (object ?? map) as object, reader);
      if (!object) map?.set(key, value);
      else if (isTaken) defineOwn(object, name, value);
      else object[name] = value;
    } catch (error) {
      throw reader.under(key, error);
    }
  }
  reader.leave();
  return object ?? map;
}
