import { type CborError, EncodeError, InvalidError, type Reader } from '@cborkit/core';
import { type CoseKey, checkPublicKey, coseKey } from '@cborkit/preset-cose';
import * as s from '@cborkit/schema';
import { type Settings, underCtap2 } from './settings.js';

/** A credential's public key, which always names its algorithm. */
export type PublicKey = CoseKey & { alg: number };

const keys = /* @__PURE__ */ underCtap2(coseKey);
const byteList = /* @__PURE__ */ underCtap2(() => s.array(s.uint8(), { min: 32, max: 32 }));

/** COSE leaves the curve of these algorithms open, and WebAuthn section 5.8.5 fixes it. */
const curveOf = (alg: number) =>
  alg === -7 ? 1 : alg === -35 ? 2 : alg === -36 ? 3 : alg === -8 ? 6 : undefined;

function failKey(fault: string): never {
  throw new InvalidError(`not a credential public key: ${fault}`, { code: 'bad-key' });
}

/** Checks the rules of WebAuthn sections 5.8.5 and 6.5.1, and pads a short coordinate. */
export function credentialKey(given: CoseKey): PublicKey {
  const key = checkPublicKey(given);
  const { alg } = key;
  if (typeof alg !== 'number' || !Object.hasOwn(key, 'alg')) failKey('it needs an integer alg');
  const crv = curveOf(alg);
  if (crv && (key as { crv?: unknown }).crv !== crv) failKey(`algorithm ${alg} needs curve ${crv}`);
  if (key.kty === 2 && typeof key.y === 'boolean') failKey('its point is compressed');
  return key as PublicKey;
}

export function encodePublicKey(key: CoseKey): Uint8Array {
  const bytes = keys().encode(key);
  try {
    credentialKey(key);
  } catch (cause) {
    throw new EncodeError((cause as CborError).message, { code: 'bad-key', cause });
  }
  return bytes;
}

export function readPublicKey(reader: Reader, settings: Settings): [key: PublicKey, bytes: Uint8Array] {
  const start = reader.offset;
  const isMisencoded = startsMisencodedKey(reader);
  if (isMisencoded && !settings.strict) {
    reader.take(1 + misencodedEntries.length);
    const mended: PublicKey = {
      kty: 1,
      alg: -8,
      crv: 6,
      x: Uint8Array.from(byteList(settings).read(reader)),
    };
    return [mended, encodePublicKey(mended)];
  }
  const key = keys(settings).read(reader);
  reader.start = start;
  // Firefox's key is a credential's, though its type has a name in place of a number.
  return [isMisencoded ? (key as PublicKey) : credentialKey(key), reader.slice(start, reader.offset)];
}

// 1: "OKP", 3: -8, -1: "Ed25519", -2:
const misencodedEntries = '\x01\x63OKP\x03\x27\x20\x67Ed25519\x21';

/**
 * Firefox 117 sent Ed25519 keys with names in place of numbers, `x` as an array of integers, and
 * a map head that counts three of the four entries. Servers that mended the head have stored them too.
 */
function startsMisencodedKey(reader: Reader): boolean {
  const { input, offset } = reader;
  if (input[offset] !== 0xa3 && input[offset] !== 0xa4) return false;
  for (let index = 0; index < misencodedEntries.length; index++) {
    if (input[offset + 1 + index] !== misencodedEntries.charCodeAt(index)) return false;
  }
  return true;
}
