import { asBytes, ConfigError, type Reader } from '@cborkit/core';
import { type Limits, withReader } from './heads.js';
import { isIntegerKind, kindOfInitial } from './kind.js';
import { skipItem } from './well-formed.js';

/** An array index or a map key. */
export type PathKey = string | number | bigint | boolean | null | Uint8Array;

const utf8 = /* @__PURE__ */ new TextEncoder();

export const isPathKey = (key: unknown): key is PathKey =>
  key === null || ['string', 'number', 'bigint', 'boolean'].includes(typeof key) || !!asBytes(key);

/** Whether a decoded key is the one that a path names. A number and a bigint of one value are the same. */
export function isSameKey(wanted: PathKey, key: unknown): boolean {
  if (wanted === key) return true;
  if (typeof wanted === 'bigint') return Number.isSafeInteger(key) && BigInt(key as number) === wanted;
  if (typeof wanted !== 'object' || !wanted) return false;
  const bytes = asBytes(key);
  return bytes?.length === wanted.length && wanted.every((byte, index) => byte === bytes[index]);
}

/**
 * A view of the exact bytes of the item at `path`, or `undefined` if there is none. Tags on the way are
 * passed through. The item and all before it are checked as well-formed; what follows is not looked at.
 */
export function rawAt(
  bytes: Uint8Array | ArrayBuffer,
  path: readonly PathKey[],
  codec?: Limits,
): Uint8Array | undefined {
  if (!Array.isArray(path) || !path.every(isPathKey)) {
    throw new ConfigError('a path is an array of indexes and keys', { code: 'invalid-path' });
  }
  return withReader(bytes, codec, (reader) => {
    for (const key of path) {
      while (reader.peek() >> 5 === 6) {
        reader.tag();
        reader.enter();
      }
      const major = reader.peek() >> 5;
      if (major !== 4 && major !== 5) return void skipItem(reader);
      if (!(major === 4 ? findElement(reader, key) : findEntry(reader, key))) return undefined;
    }
    const start = reader.offset;
    skipItem(reader);
    return reader.slice(start, reader.offset, true);
  });
}

function findElement(reader: Reader, key: PathKey): boolean {
  const wanted = typeof key === 'bigint' ? Number(key) : key;
  const count = reader.array();
  for (let index = 0; reader.more(count, index); index++) {
    if (index === wanted) return true;
    skipItem(reader);
  }
  return false;
}

function findEntry(reader: Reader, key: PathKey): boolean {
  // Text is compared as bytes, so that the keys passed over are never decoded. No key holds a lone surrogate.
  const text = typeof key === 'string' && !/\p{Surrogate}/u.test(key) ? utf8.encode(key) : undefined;
  const count = reader.map();
  let found = -1;
  for (let index = 0; reader.more(count, index, true); index++) {
    const start = reader.offset;
    skipItem(reader);
    const end = reader.offset;
    reader.offset = start;
    const isWanted = reader.peek() >> 5 === 3 ? !!text && readsAsText(reader, text) : readsAsKey(reader, key);
    reader.offset = end;
    if (isWanted && reader.config.duplicateKeys !== 'last') return true;
    if (isWanted) found = end;
    skipItem(reader);
  }
  if (found >= 0) reader.offset = found;
  return found >= 0;
}

function readsAsText(reader: Reader, text: Uint8Array): boolean {
  const { input } = reader;
  let matched = 0;
  const isChunked = reader.peek() === 0x7f;
  if (isChunked) reader.head();
  do {
    if (input[reader.offset] === 0xff) break;
    const length = reader.head();
    if (!isChunked && length !== text.length) return false;
    for (let at = reader.take(length); at < reader.offset; at++) {
      if (input[at] !== text[matched++]) return false;
    }
  } while (isChunked);
  return matched === text.length;
}

function readsAsKey(reader: Reader, wanted: PathKey): boolean {
  const initial = reader.peek();
  const kind = kindOfInitial(initial);
  if (kind === 'bool') return wanted === (initial === 0xf5);
  if (kind === 'bytes') return isSameKey(wanted, reader.bytes(true));
  if (isIntegerKind(kind)) return isSameKey(wanted, reader.integer());
  // The float 1.0 and the integer 1 are different keys.
  if (kind === 'float') return !Number.isSafeInteger(wanted) && wanted === reader.float();
  return kind === 'null' && wanted === null;
}
