import type { Reader } from '@cborkit/core';
import { Initial, Major, seek, skip as skipPlainly } from '@cborkit/core/kit';
import { mapAt } from '../objects.js';

/** For each input, the ends of skipped items by their starts. */
type SkipMemo = Map<Uint8Array, Map<number, number>>;

/** The entry of `reader.context` that holds the memo. */
export const memoName = 'schema.skipped';

// Skipping fewer heads than this is cheaper than remembering.
const memoCost = 64;

/**
 * Moves past an item without judging it, as it is read properly afterwards, and returns how many heads
 * that took. Unlike the kit's `skip`, it remembers large items, so that unions nested in unions do not
 * skip them at every level.
 */
export function skip(reader: Reader): number {
  const { offset: start, input, context } = reader;
  const initial = reader.peek();
  const major = initial >> 5;
  const isChunked = (initial & 31) === 31;
  const isLeaf = major < Major.Array || major === Major.Simple;
  if (isLeaf && !isChunked) {
    skipPlainly(reader);
    return 1;
  }
  const end = (context[memoName] as SkipMemo | undefined)?.get(input)?.get(start);
  if (end) {
    seek(reader, end);
    return 1;
  }
  if (isLeaf) skipPlainly(reader);
  const cost = isLeaf ? reader.offset - start : skipNested(reader);
  if (cost < memoCost) return cost;
  context[memoName] ??= new Map();
  mapAt(context[memoName] as SkipMemo, input).set(start, reader.offset);
  return 1;
}

function skipNested(reader: Reader): number {
  const { offset: start, input } = reader;
  // An extension has to see the tags that later ones refer to. What lies behind has been passed already.
  const follow = reader.reference();
  if (follow) return 1 + follow(() => (reader.input === input && reader.offset < start ? 0 : skip(reader)));
  const count = reader.head();
  const { major } = reader;
  let cost = 1;
  reader.enter();
  if (count < 0) {
    while (reader.peek() !== Initial.Break) cost += skip(reader);
    reader.take(1);
  }
  for (let left = major === Major.Tag ? 1 : major === Major.Map ? count * 2 : count; left > 0; left--)
    cost += skip(reader);
  reader.leave();
  return cost;
}
