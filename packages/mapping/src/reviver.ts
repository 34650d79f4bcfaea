import type { Extension, Reader } from '@cborkit/core';
import { Cost, defineOwn, wrapRead } from '@cborkit/core/kit';
import { containerOf, isObject } from './kinds.js';
import { checkTransform, type Transform } from './transform.js';

/**
 * Changes or removes values once they are read, like the reviver of `JSON.parse`.
 *
 * @param revive Gives the value to keep for a key and its value, or `undefined` to remove a property.
 * @example
 * const codec = createCodec({ extensions: [reviver((key, value) => (key === 'tags' ? new Set(value) : value))] });
 */
export function reviver(revive: Transform): Extension {
  checkTransform('reviver', revive);
  return {
    name: 'reviver',
    settings: { revive },
    provides: [
      wrapRead({
        value(next) {
          // Tags read their content as values too. Only the outermost value is walked, once it is whole.
          const busy = new WeakSet<Reader>();
          return (reader) => {
            if (busy.has(reader)) return next(reader);
            busy.add(reader);
            try {
              const value = next(reader);
              reviveInside(value, revive, reader);
              return reader.depth ? value : revive.call({ '': value }, '', value);
            } finally {
              busy.delete(reader);
            }
          };
        },
      }),
    ],
  };
}

function reviveInside(holder: unknown, revive: Transform, reader: Reader): void {
  if (!isObject(holder)) return;
  const kind = containerOf(holder);
  if (!kind || isRevived(holder, revive, reader)) return;
  const visit = (key: unknown, value: unknown, set: (value: unknown) => unknown, remove: () => unknown) => {
    try {
      reviveInside(value, revive, reader);
      const result = revive.call(holder, kind === 'array' ? `${key}` : key, value);
      // Unlike JSON, CBOR has `undefined`. One that was read stays.
      if (Object.is(result, value)) return;
      if (result === undefined) remove();
      else set(result);
    } catch (error) {
      throw reader.under(key, error);
    }
  };
  const list = holder as unknown as unknown[];
  if (kind === 'tagged') reviveInside(holder.value, revive, reader);
  else if (kind === 'Set') for (const member of list) reviveInside(member, revive, reader);
  else if (kind === 'Map') {
    const map = holder as unknown as Map<unknown, unknown>;
    for (const key of [...map.keys()])
      visit(
        key,
        map.get(key),
        (value) => map.set(key, value),
        () => map.delete(key),
      );
  } else if (kind === 'pairs') {
    let count = 0;
    for (const pair of list as unknown[][]) {
      list[count++] = pair;
      visit(
        pair[0],
        pair[1],
        (value) => (pair[1] = value),
        () => count--,
      );
    }
    list.length = count;
  } else {
    for (const key of kind === 'array' ? list.keys() : Object.keys(holder)) {
      visit(
        key,
        holder[key],
        (value) => defineOwn(holder, key, value),
        () => delete holder[key],
      );
    }
  }
}

/** Where the codec has references, an object may come again, or hold itself. Its inside is revived once. */
function isRevived(holder: object, revive: Transform, reader: Reader): boolean {
  if (!reader.config.read.reference) return false;
  reader.context.reviver ??= new Map();
  const byReviver = reader.context.reviver as Map<Transform, Set<object>>;
  const seen = byReviver.get(revive) ?? new Set();
  byReviver.set(revive, seen);
  reader.charge(Cost.Box);
  return seen.size === seen.add(holder).size;
}
