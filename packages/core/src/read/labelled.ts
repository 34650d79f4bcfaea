import { Major } from '../major.js';
import { finishMap } from './map.js';
import { Cost } from './memory.js';
import { readQuickly } from './quick.js';
import type { Reader } from './reader.js';

/**
 * Reads an open map whose first key is an integer. Fast while the keys take one byte each: a bit for
 * each of them tells that none is a repeat.
 */
export function readLabelled(reader: Reader, count: number): object {
  const map = new Map<unknown, unknown>();
  const { view, length, checkKey } = reader;
  let unsigned = 0;
  let negative = 0;
  let previous = -1;
  let index = 0;
  for (; index < count && reader.offset < length; index++) {
    const start = reader.offset;
    const initial = view.getUint8(start);
    const bit = 1 << initial;
    const isNegative = initial >> 5 === Major.Negative;
    if (initial >> 5 > Major.Negative || (initial & 31) > 23 || (isNegative ? negative : unsigned) & bit)
      break;
    if (isNegative) negative |= bit;
    else unsigned |= bit;
    const key = isNegative ? 31 - initial : initial;
    reader.start = start;
    reader.offset = start + 1;
    checkKey?.(start, Math.max(previous, 0), previous + 1, reader);
    previous = start;
    reader.charge(index ? Cost.Key : Cost.Key + Cost.Map);
    try {
      map.set(key, readQuickly(reader));
    } catch (error) {
      throw reader.under(key, error);
    }
  }
  if (index !== count) {
    const hasMore = reader.more(count, index, true);
    return finishMap(
      reader,
      readQuickly,
      readQuickly,
      count,
      undefined,
      map,
      index,
      hasMore,
      Math.max(previous, 0),
      previous + 1,
    );
  }
  reader.depth--;
  return map;
}
