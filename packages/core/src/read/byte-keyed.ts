import { compareBytes } from '../compare-bytes.js';
import { Major } from '../major.js';
import { finishMap } from './map.js';
import { KeyTable } from './map-keys.js';
import { Cost } from './memory.js';
import { readQuickly } from './quick.js';
import type { Reader } from './reader.js';

/**
 * Reads an open map whose first key is a byte string that no hook reads. Fast while the keys are such
 * strings in ascending order, as they mostly are: then none is a repeat.
 */
export function readByteKeyed(reader: Reader, count: number): object {
  const map = new Map<Uint8Array, unknown>();
  const { view, length, checkKey } = reader;
  const bounds = count === 1 ? undefined : ([] as number[]);
  let previous: Uint8Array | undefined;
  let previousStart = 0;
  let previousEnd = 0;
  let index = 0;
  for (; reader.more(count, index, true); index++) {
    const start = reader.offset;
    const key =
      start < length && view.getUint8(start) >> 5 === Major.Bytes && (readQuickly(reader) as Uint8Array);
    if (
      key === false ||
      (previous !== undefined && (previous.length - key.length || compareBytes(previous, key)) >= 0)
    ) {
      const table = tableOf(reader, map, bounds as number[]);
      reader.offset = start;
      return finishMap(
        reader,
        readQuickly,
        readQuickly,
        count,
        undefined,
        map,
        index,
        true,
        previousStart,
        previousEnd,
        table,
      );
    }
    reader.start = start;
    checkKey?.(start, previousStart, previousEnd, reader);
    previous = key;
    previousStart = start;
    previousEnd = reader.offset;
    bounds?.push(start, previousEnd);
    reader.charge(index ? Cost.Key : Cost.Key + Cost.Map);
    try {
      map.set(key, readQuickly(reader));
    } catch (error) {
      throw reader.under(key, error);
    }
  }
  reader.depth--;
  return map;
}

function tableOf(reader: Reader, map: Map<unknown, unknown>, bounds: number[]): KeyTable {
  const table = new KeyTable();
  let at = 0;
  for (const key of map.keys()) {
    reader.offset = bounds[at + 1];
    table.firstEqual(reader, key, bounds[at]);
    at += 2;
  }
  return table;
}
