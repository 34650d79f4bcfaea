import { asBytes } from '@cborkit/core';
import { own } from '../own.js';
import { findCurve, findKeyType, type KeyType } from './registry.js';
import type { AnyKey, KeyParameter } from './types.js';

/** A big-endian integer in its fewest bytes, which is one for zero. */
export function withoutLeadingZeros(bytes: Uint8Array): Uint8Array {
  let start = 0;
  while (bytes[start] === 0 && start < bytes.length - 1) start++;
  return start ? bytes.slice(start) : bytes;
}

/** A big-endian integer in exactly `size` bytes, or `undefined` if it is empty or does not fit. */
export function inSize(bytes: Uint8Array, size: number): Uint8Array | undefined {
  if (bytes.length === size) return bytes;
  const digits = withoutLeadingZeros(bytes);
  if (!digits.length || digits.length > size) return undefined;
  const full = new Uint8Array(size);
  full.set(digits, size - digits.length);
  return full;
}

/**
 * Gives the integers of a key their one form, in place: the curve's size for EC2 (RFC 9053 section 7.1.1),
 * and the fewest bytes for RSA (RFC 8230 section 4). Returns the name of one that has no such form.
 */
export function normalizeIntegers(key: AnyKey): KeyParameter | undefined {
  const isRsa = key.kty === 3;
  const size = key.kty === 2 && findCurve(key.crv)?.size;
  if (!isRsa && !size) return undefined;
  for (const name of Object.keys((findKeyType(key.kty) as KeyType).labels) as KeyParameter[]) {
    const bytes = asBytes(own(key, name));
    if (!bytes) continue;
    const normal = size ? inSize(bytes, size) : withoutLeadingZeros(bytes);
    if (!normal?.length) return name;
    key[name] = normal;
  }
}
