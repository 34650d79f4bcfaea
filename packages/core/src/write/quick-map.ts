import { writeQuickly } from './quick.js';
import type { Writer } from './writer.js';

/**
 * Writes a `Map` if its keys are strings and numbers, which cannot encode alike, and says whether it did.
 * The entries are taken first, because a getter may change the map while it is written.
 */
export function writeSimpleMap(map: Map<unknown, unknown>, writer: Writer): boolean {
  const entries = simpleEntriesOf(map);
  if (entries === undefined) return false;
  writer.map(entries.length >> 1, map);
  let index = 0;
  try {
    for (; index < entries.length; index++) writeQuickly(entries[index], writer);
  } catch (error) {
    throw writer.under(entries[index & ~1], error);
  }
  writer.leave();
  return true;
}

// Apart, because the loop's variables would take room on the stack at every level of a nested value.
function simpleEntriesOf(map: Map<unknown, unknown>): unknown[] | undefined {
  const entries: unknown[] = [];
  for (const [key, value] of map) {
    if (typeof key !== 'number' && typeof key !== 'string') return;
    entries.push(key, value);
  }
  return entries;
}
