import { finishEntries, readEntries, replacesDuplicate } from './entries.js';
import type { Reader } from './reader.js';
import { readValue } from './value.js';

export function readMap(reader: Reader): unknown {
  if (reader.config.maps === 'map') return readEntries(reader, readValue, readValue);
  const count = reader.map();
  const object: Record<string, unknown> = {};
  const order: string[] = [];
  let previousStart = 0;
  let previousEnd = 0;
  for (let index = 0; reader.more(count, index, true); index++) {
    const start = reader.offset;
    const key = readValue(reader);
    if (typeof key !== 'string') {
      const map = new Map<unknown, unknown>(order.map((name) => [name, object[name]]));
      return finishEntries(
        reader,
        readValue,
        readValue,
        map,
        count,
        index,
        previousStart,
        previousEnd,
        start,
        key,
      );
    }
    reader.start = start;
    reader.config.read.checkKey?.(start, previousStart, previousEnd, reader);
    previousStart = start;
    previousEnd = reader.offset;
    const isKept = !Object.hasOwn(object, key) || replacesDuplicate(reader, key, start);
    order.push(key);
    try {
      const value = readValue(reader);
      if (isKept)
        Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
    } catch (error) {
      throw reader.under(key, error);
    }
  }
  reader.leave();
  return object;
}
