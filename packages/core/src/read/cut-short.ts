import { Major } from '../major.js';
import type { Reader } from './reader.js';

/**
 * Throws the error for a lack of input, if the container just opened and those that it starts with claim
 * more items than there are bytes left. Memory is charged by claim, and such claims are not the item's size.
 */
export function failIfCutShort(reader: Reader): void {
  // A budget that the caller has set only ever stops the reader.
  if (reader.config.maxMemory !== 'auto' || reader.items <= reader.length) return;
  const { start, offset } = reader;
  reader.offset = start;
  for (let claimed = 0; reader.peek() >> 6 === Major.Array >> 1; ) {
    const count = reader.head();
    if (count <= 0) break;
    // One of them is the container that may come next.
    claimed += count * (reader.major === Major.Map ? 2 : 1) - 1;
    if (claimed >= reader.length - reader.offset) reader.take(claimed + 1);
  }
  reader.start = start;
  reader.offset = offset;
}
