import { asBytes, InvalidError } from '@cborkit/core';
import { own } from '../own.js';
import { refuse } from '../rules.js';
import { type Algorithm, findAlgorithm, keyTypeOf, maySign } from './algorithms.js';
import { normalizeIntegers } from './integers.js';
import { findCurve, privateParameters } from './registry.js';
import { keyProblem } from './schema.js';
import type { AnyKey, CoseKey } from './types.js';

const lengthOf = (value: unknown) => asBytes(value)?.length ?? 0;

/** RFC 8230 section 6.1 sets the least size. The greatest bounds the work that a stranger's key can cause. */
export const rsaSizeFault = (bytes: number): string | undefined =>
  bytes < 256 || bytes > 2048 ? 'an RSA key must have 2,048 to 16,384 bits' : undefined;

/** Why a key with normalized integers cannot serve an algorithm. */
export function algorithmFault(key: AnyKey, { alg, family, curves, size }: Algorithm): string | undefined {
  if (key.kty !== keyTypeOf[family]) return `algorithm ${alg} needs key type ${keyTypeOf[family]}`;
  if (curves && !curves.includes(key.crv as number))
    return `algorithm ${alg} needs curve ${curves.join(' or ')}`;
  if (family === 'HMAC') return lengthOf(key.k) < 16 ? 'an HMAC key must have at least 16 bytes' : undefined;
  if (size && lengthOf(key.kty === 4 ? key.k : key.pub) !== size) {
    return `algorithm ${alg} needs a key of ${size} bytes`;
  }
  return materialFault(key);
}

function materialFault(key: AnyKey): string | undefined {
  if (key.kty === 3) {
    const e = asBytes(key.e);
    const isExponent = e && e.length <= 32 && e[e.length - 1] & 1 && (e.length > 1 || e[0] > 1);
    return isExponent ? rsaSizeFault(lengthOf(key.n)) : 'e is not an RSA exponent';
  }
  // These are not big-endian integers, so a short one cannot be padded.
  const curve = key.kty === 1 && findCurve(key.crv);
  if (curve && [own(key, 'x'), own(key, 'd')].some((part) => part && lengthOf(part) !== curve.size)) {
    return `a key on ${curve.name} has ${curve.size} bytes`;
  }
}

function publicKeyFault(key: AnyKey): string | undefined {
  if (key.kty === 4) return 'a symmetric key is not a public key';
  const secret = privateParameters.find((name) => own(key, name) !== undefined);
  if (secret) return `a public key has no ${secret}`;
  const misfit = normalizeIntegers(key);
  if (misfit) return `${misfit} is empty or too long`;
  const alg = own(key, 'alg');
  if (alg !== undefined && !maySign(alg)) return `algorithm ${alg} does not sign`;
  const algorithm = findAlgorithm(alg);
  if (algorithm) return algorithmFault(key, algorithm);
  const crv = own(key, 'crv');
  if (crv === 4 || crv === 5) return 'X25519 and X448 do not sign';
  const empty = (['x', 'y', 'pub'] as const).find((name) => asBytes(own(key, name))?.length === 0);
  return empty ? `${empty} is empty` : materialFault(key);
}

/**
 * Checks that a key is a public key for signatures, whose type, curve, `alg` and sizes agree. Whether a
 * point is on its curve is checked when the key is used.
 *
 * @param key A key from a stranger.
 * @returns A copy, with coordinates in the curve's size and RSA integers without leading zeros.
 * @throws InvalidError with the code `bad-key`.
 * @example
 * checkPublicKey({ kty: 1, alg: -8, crv: 6, x });
 */
export function checkPublicKey(key: CoseKey): CoseKey {
  const copy = { ...key };
  refuse(InvalidError, keyProblem(copy));
  const fault = own(copy, 'kty') === undefined ? 'expected a COSE key' : publicKeyFault(copy);
  refuse(InvalidError, fault === undefined ? undefined : ['bad-key', fault]);
  return copy;
}
