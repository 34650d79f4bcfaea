import { isFullBuild } from '../build.js';
import type { ReadHooks } from '../extension.js';
import { isObject } from '../options.js';
import { defineOwn } from '../own.js';
import { startsWithDigit } from '../runtime.js';
import { layoutOf, withKey } from './layouts.js';
import { KeyTable, replacesDuplicate, uncountedKeys } from './map-keys.js';
import { Cost } from './memory.js';
import type { Reader, ReadItem } from './reader.js';

/** Reads a whole map into a `Map`, under the codec's key checks and its policy for duplicates. */
export function readEntries<Key, Value>(
  reader: Reader,
  readKey: ReadItem<Key>,
  readValue: (reader: Reader, key: Key) => Value,
): Map<Key, Value>;
/** Given `reader.config.read` as its `hooks`, it runs the `open`, `key` and `entry` hooks too. */
export function readEntries<Key, Value>(
  reader: Reader,
  readKey: ReadItem<Key>,
  readValue: (reader: Reader, key: Key) => Value,
  hooks: ReadHooks | undefined,
): Map<Key, Value>;
export function readEntries<Key, Value>(
  reader: Reader,
  readKey: ReadItem<Key>,
  readValue: (reader: Reader, key: Key) => Value,
  hooks?: ReadHooks,
): Map<Key, Value> {
  return finishMap(reader, readKey, readValue, reader.map(), hooks) as Map<Key, Value>;
}

/**
 * Reads the rest of an open map, from the entry at `index` if it `hasMore`, and leaves it. Entries go
 * into `object` for as long as the keys are text, and from then on into a `Map`.
 */
export function finishMap<Key>(
  reader: Reader,
  readKey: ReadItem<Key>,
  readValue: (reader: Reader, key: Key) => unknown,
  count: number,
  hooks?: ReadHooks,
  target?: object,
  index = 0,
  hasMore = reader.more(count, index, true),
  previousStart = 0,
  previousEnd = 0,
  table?: KeyTable,
): object {
  let map = isFullBuild && target instanceof Map ? target : target ? undefined : new Map();
  let object = (isFullBuild && map ? undefined : target) as Record<string, unknown> | undefined;
  // For a new string, `in` is much slower than a lookup, which tells as much unless a value is `undefined`.
  let canLookUp = isFullBuild && !!object && (count < 0 || count > 8) && !showsUndefined(object);
  // The keys in wire order, once there is one that an object might put first.
  let order: string[] | undefined;
  let layout = isFullBuild && object && hasMore ? layoutOf(reader, object, index) : undefined;
  if (map) reader.charge(Cost.Map);
  hooks?.open?.((object ?? map) as object, reader);
  for (; hasMore; hasMore = reader.more(count, ++index, true)) {
    const start = reader.offset;
    let key: unknown = readKey(reader);
    reader.start = start;
    reader.config.read.checkKey?.(start, previousStart, previousEnd, reader);
    previousStart = start;
    previousEnd = reader.offset;
    if (hooks?.key) key = hooks.key(key, reader);
    if (object && typeof key !== 'string') {
      reader.charge(Cost.Map);
      map = new Map();
      if (index) for (const name of order ?? Object.keys(object)) map.set(name, object[name]);
      object = order = undefined;
      hooks?.open?.(map, reader);
    }
    const needsIdentity = count !== 1 && isObject(key);
    if (needsIdentity || index >= uncountedKeys) table ??= new KeyTable();
    if (needsIdentity) key = table?.firstEqual(reader, key, start);
    const name = key as string;
    // Own or inherited.
    const isTaken = object
      ? isFullBuild && canLookUp
        ? object[name] !== undefined
        : name in object
      : map?.has(key);
    let isKept = true;
    if (isTaken && (!object || Object.hasOwn(object, name))) isKept = replacesDuplicate(reader, key, start);
    else {
      if (isFullBuild && object) layout = withKey(reader, layout, name, index);
      else reader.charge(Cost.Key);
      if (index >= uncountedKeys) table?.count(reader, key);
      if (object && !order && startsWithDigit(name)) {
        reader.charge(Cost.Map);
        order = Object.keys(object);
        // After a huge index, V8 keeps indexes in a table. Otherwise {"999": 0} would take 12 kB.
        object[2 ** 30] = 0;
        delete object[2 ** 30];
      }
      order?.push(name);
    }
    try {
      let value = isKept ? readValue(reader, key as Key) : reader.value();
      if (!isKept) continue;
      if (hooks?.entry) value = hooks.entry(value, key, (object ?? map) as object, reader);
      if (isFullBuild && value === undefined) canLookUp = false;
      if (!object) map?.set(key, value);
      else if (isTaken) defineOwn(object, name, value);
      else object[name] = value;
    } catch (error) {
      throw reader.under(key, error);
    }
  }
  reader.leave();
  return (object ?? map) as object;
}

/** Whether any property of a plain object, or one that a polluted prototype lends it, reads as `undefined`. */
const showsUndefined = (object: Record<string, unknown>) =>
  Object.values(object).includes(undefined) ||
  Object.getOwnPropertyNames(Object.prototype).some((name) => object[name] === undefined);
