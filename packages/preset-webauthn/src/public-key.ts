import { compareBytes, EncodeError, InvalidError, type Reader } from '@cborkit/core';
import { type CoseKey, coseKey } from '@cborkit/preset-cose';
import * as s from '@cborkit/schema';
import { underCtap2 } from './bound.js';

/** A credential's public key, which always names its algorithm. */
export type PublicKey = CoseKey & { alg: number };

const keys = /* @__PURE__ */ underCtap2(coseKey);
const byteList = /* @__PURE__ */ underCtap2(() => s.array(s.uint8(), { min: 32, max: 32 }));

function checked(key: CoseKey, type: typeof InvalidError): PublicKey {
  if (typeof key.alg === 'number') return key as PublicKey;
  throw new type('a credential public key needs an integer alg', { code: 'bad-key' });
}

export function encodePublicKey(key: CoseKey): Uint8Array {
  const bytes = keys(false).encode(key);
  checked(key, EncodeError);
  return bytes;
}

export function readPublicKey(reader: Reader, strict: boolean): [key: PublicKey, bytes: Uint8Array] {
  const start = reader.offset;
  const repaired = !strict && readMisencodedKey(reader);
  if (repaired) return [repaired, encodePublicKey(repaired)];
  const key = keys(strict).read(reader);
  reader.start = start;
  return [checked(key, InvalidError), reader.slice(start, reader.offset)];
}

// 1: "OKP", 3: -8, -1: "Ed25519", -2:
const misencodedEntries = '\x01\x63OKP\x03\x27\x20\x67Ed25519\x21';

/**
 * Firefox 117 sent Ed25519 keys with names in place of numbers, `x` as an array of integers, and
 * a map head that counts three of the four entries. Servers that mended the head have stored them too.
 */
function readMisencodedKey(reader: Reader): PublicKey | undefined {
  const initial = reader.peek();
  if (initial !== 0xa3 && initial !== 0xa4) return undefined;
  const expected = new TextEncoder().encode(misencodedEntries);
  const end = reader.offset + 1 + expected.length;
  if (compareBytes(reader.input.subarray(reader.offset + 1, end), expected)) return undefined;
  reader.offset = end;
  return { kty: 1, alg: -8, crv: 6, x: Uint8Array.from(byteList(false).read(reader)) };
}
