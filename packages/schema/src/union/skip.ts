import type { Reader } from '@cborkit/core';

/** The ends of skipped items, by their starts. */
export type SkipMemo = Map<number, number>;

/** The entry of `reader.context` that holds the memo. */
export const memoName = 'schema.skipped';

// Skipping fewer heads than this is cheaper than remembering.
const memoCost = 64;

/**
 * Moves past an item without judging it, as it is read properly afterwards, and returns how many heads
 * that took. Large items are remembered, so that unions nested in unions do not skip them at every level.
 */
export function skip(reader: Reader): number {
  const start = reader.offset;
  const count = reader.head();
  const { major } = reader;
  if (major < 2 || major === 7) return 1;
  if (major < 4 && count >= 0) {
    reader.take(count);
    return 1;
  }
  const end = (reader.context[memoName] as SkipMemo | undefined)?.get(start);
  if (end) {
    reader.offset = end;
    return 1;
  }
  let cost = 1;
  if (major < 4) {
    reader.offset = start;
    if (major === 2) reader.bytes(true);
    else reader.text();
    cost = reader.offset - start;
  } else {
    reader.enter();
    if (count < 0) {
      while (reader.peek() !== 0xff) cost += skip(reader);
      reader.offset++;
    }
    for (let left = major === 6 ? 1 : major === 5 ? count * 2 : count; left > 0; left--) cost += skip(reader);
    reader.leave();
  }
  if (cost < memoCost) return cost;
  reader.context[memoName] ??= new Map();
  (reader.context[memoName] as SkipMemo).set(start, reader.offset);
  return 1;
}
