// Objects whose keys come in the same order share a layout, so a key takes memory only the first time.
// The layouts are noted for each item, which keeps its count the same whatever the codec has read before.
import { startsWithDigit } from '../runtime.js';
import { Cost } from './memory.js';
import type { Reader } from './reader.js';

/** The keys that have followed a sequence of keys in this item. */
export type Layout = Map<string, Layout>;

/**
 * V8 shares at most 1,536 layouts that continue the same one, and after that makes one for each object.
 * An item with more new keys than this may have brought that about.
 */
export const maxNewKeys = 600;
// An object that is given more keys one by one becomes a hash table.
const maxSharedKeys = 16;
// Until an item has taken this much, noting its layouts would cost more than it can save.
const smallItem = 3e4;

/** The layout of an object that has been filled so far, if it is shared. Its keys are charged for. */
export function layoutOf(reader: Reader, object: object, size: number): Layout | undefined {
  if (reader.memory < smallItem) return void reader.charge(size * Cost.Key);
  reader.layouts ??= new Map();
  let layout: Layout | undefined = reader.layouts;
  if (size)
    for (const [index, name] of Object.keys(object).entries()) layout = withKey(reader, layout, name, index);
  return layout;
}

/** Charges for one more key, unless an earlier object has paid for it. */
export function withKey(
  reader: Reader,
  layout: Layout | undefined,
  name: string,
  index: number,
): Layout | undefined {
  let next = reader.newKeys > maxNewKeys ? undefined : layout?.get(name);
  if (next) return next;
  reader.charge(Cost.Key);
  if (layout && index < maxSharedKeys && !startsWithDigit(name) && ++reader.newKeys <= maxNewKeys) {
    next = new Map();
    layout.set(name, next);
  }
  return next;
}
