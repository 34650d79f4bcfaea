import { compareBytes } from '../compare-bytes.js';
import { isFloat, Major } from '../major.js';
import { Cost } from './memory.js';
import type { Reader } from './reader.js';

/**
 * Per item: a short name for each long identity, the identity and end of the key at each offset, and
 * under each negated length the first long byte string that had it.
 */
export type KeyMemo = Map<string | number, unknown>;

/**
 * A string that is equal for two keys exactly when they are the same data item, however each is
 * encoded. It is taken from the bytes, so it does not depend on what extensions decode them to.
 * The key that starts at `start` must have been read already.
 *
 * @deprecated This is the core's own. `MapWalker` and `MapKeys` of the kit find repeated keys.
 */
export function keyIdentity(reader: Reader, start: number): string {
  const { items, offset } = reader;
  reader.keyMemo ??= new Map();
  reader.offset = start;
  reader.items = 0;
  const identity = identifyOnce(reader);
  reader.offset = offset;
  reader.items = items;
  return identity;
}

/** Remembers the item, so that it is not walked again for each key around it or each reference to it. */
function identifyOnce(reader: Reader): string {
  const start = reader.offset;
  const identity = identify(reader);
  reader.charge(Cost.Key * 2 + identity.length * 2);
  reader.keyMemo?.set(start, [identity, reader.offset]);
  return identity;
}

function identify(reader: Reader): string {
  const memo = reader.keyMemo as KeyMemo;
  const known = memo.get(reader.offset) as [string, number] | undefined;
  if (known) {
    reader.offset = known[1];
    return known[0];
  }
  const follow = reader.reference(true);
  if (follow) return follow(identifyOnce);
  const initial = reader.peek();
  const major = initial >> 5;
  let identity = `${major}`;
  const append = (piece: string) => {
    // Nothing is trimmed, but V8 joins the pieces, which would otherwise take ten times the room.
    identity = (identity + piece).trimStart();
    if (identity.length < 256) return;
    if (!memo.has(identity)) {
      reader.charge(Cost.Key + identity.length * 2);
      memo.set(identity, `#${memo.size};`);
    }
    identity = memo.get(identity) as string;
  };
  if (isFloat(initial)) return `f${reader.float()};`;
  if (major === Major.Text) {
    const text = reader.text();
    append(`${text.length};${text}`);
  } else if (major === Major.Bytes) {
    const bytes = reader.bytes(true);
    append(`${bytes.length};`);
    // The first long string of a length needs no other name, so embedded items are not spelled at every level.
    if (bytes.length > 64) {
      if (!memo.has(-bytes.length)) memo.set(-bytes.length, bytes);
      const first = memo.get(-bytes.length) as Uint8Array;
      if (first === bytes || !compareBytes(first, bytes)) return `=${identity}`;
    }
    for (let at = 0; at < bytes.length; at += 256) {
      append(String.fromCharCode.apply(null, bytes.subarray(at, at + 256) as never));
    }
  } else {
    const count = reader.head();
    if (major === Major.Array || major === Major.Map) {
      const entries: string[] = [];
      for (let index = 0; reader.more(count, index, major === Major.Map); index++) {
        if (major === Major.Map) entries.push(identify(reader) + identify(reader));
        else append(identify(reader));
      }
      for (const entry of entries.sort()) append(entry);
      append(')');
    } else {
      append(`${reader.exact(count)};`);
      if (major === Major.Tag) append(identify(reader));
    }
  }
  return identity;
}
