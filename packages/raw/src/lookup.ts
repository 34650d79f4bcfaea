import { asBytes, ConfigError, type Reader } from '@cborkit/core';
import { Initial, Major, nextKind, nextMajor, refund, seek, toUtf8 } from '@cborkit/core/kit';
import { type Limits, withReader } from './heads.js';
import { isIntegerKind } from './kind.js';
import { scanItem } from './well-formed.js';

/** An array index or a map key. */
export type PathKey = string | number | bigint | boolean | null | Uint8Array;

const chunkedText = Initial.ChunkedBytes + 0x20;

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
 *
 * @param bytes The encoded item.
 * @param path Array indexes and map keys, from the outside in.
 * @param codec A codec whose limits apply in place of the default ones.
 * @example
 * rawAt(Uint8Array.of(0x82, 0x18, 1, 2), [0]); // Uint8Array.of(0x18, 1)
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
      while (nextMajor(reader) === Major.Tag) {
        reader.tag();
        reader.enter();
      }
      const major = nextMajor(reader);
      if (major !== Major.Array && major !== Major.Map) return void scanItem(reader);
      if (!(major === Major.Array ? findElement(reader, key) : findEntry(reader, key))) return undefined;
    }
    const start = reader.offset;
    scanItem(reader);
    return reader.slice(start, reader.offset, true);
  });
}

// Nothing is built here, so no memory is charged, as `reader.array` and `reader.map` would.
function open(reader: Reader): number {
  const count = reader.head();
  reader.enter();
  reader.claim(count, reader.major === Major.Map);
  return count;
}

function hasMore(reader: Reader, count: number, index: number, isMap = false): boolean {
  refund(reader, 0);
  return reader.more(count, index, isMap);
}

function findElement(reader: Reader, key: PathKey): boolean {
  const wanted = typeof key === 'bigint' ? Number(key) : key;
  const count = open(reader);
  for (let index = 0; hasMore(reader, count, index); index++) {
    if (index === wanted) return true;
    scanItem(reader);
  }
  return false;
}

function findEntry(reader: Reader, key: PathKey): boolean {
  // Text is compared as bytes, so that the keys passed over are never decoded. No key holds a lone surrogate.
  const text = typeof key === 'string' && toUtf8(key);
  const count = open(reader);
  let found = -1;
  for (let index = 0; hasMore(reader, count, index, true); index++) {
    const start = reader.offset;
    scanItem(reader);
    const end = reader.offset;
    seek(reader, start);
    const isWanted =
      nextMajor(reader) === Major.Text ? !!text && readsAsText(reader, text) : readsAsKey(reader, key);
    seek(reader, end);
    if (isWanted && reader.config.duplicateKeys !== 'last') return true;
    if (isWanted) found = end;
    scanItem(reader);
  }
  if (found >= 0) seek(reader, found);
  return found >= 0;
}

function readsAsText(reader: Reader, text: Uint8Array): boolean {
  const { input } = reader;
  let matched = 0;
  const isChunked = reader.peek() === chunkedText;
  if (isChunked) reader.head();
  do {
    if (input[reader.offset] === Initial.Break) break;
    const length = reader.head();
    if (!isChunked && length !== text.length) return false;
    for (let at = reader.take(length); at < reader.offset; at++) {
      if (input[at] !== text[matched++]) return false;
    }
  } while (isChunked);
  return matched === text.length;
}

function readsAsKey(reader: Reader, wanted: PathKey): boolean {
  const kind = nextKind(reader);
  if (kind === 'bool') return wanted === (reader.peek() === Initial.True);
  if (kind === 'bytes') return isSameKey(wanted, reader.bytes(true));
  if (isIntegerKind(kind)) return isSameKey(wanted, reader.integer());
  // The float 1.0 and the integer 1 are different keys.
  if (kind === 'float') return !Number.isSafeInteger(wanted) && wanted === reader.float();
  return kind === 'null' && wanted === null;
}
