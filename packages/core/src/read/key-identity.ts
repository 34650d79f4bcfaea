import type { Reader } from './reader.js';

/** Per item: short names for long identities, and the identity and end of the key at each offset. */
export type KeyMemo = Map<string | number, string | [identity: string, end: number]>;

/**
 * A string that is equal for two keys exactly when they are the same data item, however each is
 * encoded. It is taken from the bytes, so it does not depend on what extensions decode them to.
 * The key that starts at `start` must have been read already.
 */
export function keyIdentity(reader: Reader, start: number): string {
  const { items, depth, offset } = reader;
  const isContainer = reader.input[start] > 0x7f;
  reader.offset = start;
  reader.items = 0;
  const identity = identify(reader);
  // Remembered, so that keys nested in keys are not walked once for each level.
  if (isContainer) memoOf(reader).set(start, [identity, reader.offset]);
  reader.offset = offset;
  reader.items = items;
  reader.depth = depth;
  return identity;
}

const memoOf = (reader: Reader) => (reader.keyMemo ??= new Map());

function shorten(reader: Reader, identity: string): string {
  if (identity.length < 256) return identity;
  const memo = memoOf(reader);
  if (!memo.has(identity)) memo.set(identity, `#${memo.size};`);
  return memo.get(identity);
}

function identify(reader: Reader): string {
  const known = reader.keyMemo?.get(reader.offset) as [string, number] | undefined;
  if (known) {
    reader.offset = known[1];
    return known[0];
  }
  const initial = reader.peek();
  const major = initial >> 5;
  let identity = `${major}`;
  if (initial > 0xf8) return `f${reader.float()};`;
  if (major === 3) return shorten(reader, JSON.stringify(reader.text()));
  if (major === 2) {
    const bytes = reader.bytes(true);
    identity += `${bytes.length};`;
    for (let at = 0; at < bytes.length; at += 256) {
      const piece = bytes.length > 256 ? bytes.subarray(at, at + 256) : bytes;
      identity = shorten(reader, identity + String.fromCharCode.apply(null, piece as unknown as number[]));
    }
    return identity;
  }
  const count = reader.head();
  if (major !== 4 && major !== 5) {
    identity += `${reader.exact(count)};`;
    return major === 6 ? shorten(reader, identity + identify(reader)) : identity;
  }
  const entries: string[] = [];
  for (let index = 0; reader.more(count, index, major === 5); index++) {
    if (major === 5) entries.push(identify(reader) + identify(reader));
    else identity = shorten(reader, identity + identify(reader));
  }
  for (const entry of entries.sort()) identity = shorten(reader, identity + entry);
  return `${identity})`;
}
