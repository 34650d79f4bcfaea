import { checkOptions } from '@cborkit/core';
import type { Jwk } from '../keys/jwk.js';
import { findCurve, findKeyType } from '../keys/registry.js';
import { keyCodec } from '../keys/schema.js';
import type { AnyKey, CoseKey } from '../keys/types.js';
import { fail } from './error.js';
import { asCoseKey, importMaterial, isCryptoKey, type Key, materialOf } from './import-key.js';
import { withSubtle } from './runtime.js';

const exported = async (key: CryptoKey) =>
  asCoseKey((await withSubtle('a thumbprint', (subtle) => subtle.exportKey('jwk', key))) as Jwk);

/** A thumbprint covers the whole public point (RFC 9679 section 4.2), which WebCrypto can work out. */
async function withWholePoint(key: AnyKey): Promise<AnyKey> {
  if ((key.kty !== 1 && key.kty !== 2) || (key.x && (key.kty === 1 || typeof key.y === 'object'))) return key;
  const curve = findCurve(key.crv) ?? fail('the public point is needed on this curve', { code: 'bad-key' });
  const name = key.kty === 2 ? 'ECDSA' : curve.name;
  const usage = key.d ? (name.startsWith('X') ? 'deriveBits' : 'sign') : 'verify';
  return exported(await importMaterial(key, { name, namedCurve: curve.name }, [usage], curve.name, true));
}

/**
 * The COSE Key Thumbprint of a key (RFC 9679). It is the same for a private key and its public key, in any form.
 *
 * @param key A COSE key, a JWK, or a `CryptoKey` that is extractable.
 * @param options `hash` is SHA-256 by default.
 * @example
 * const kid = await thumbprint(publicKey);
 */
export async function thumbprint(
  key: Key,
  options: { hash?: 'SHA-256' | 'SHA-384' | 'SHA-512' } = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const { hash = 'SHA-256' } = checkOptions('thumbprint', options, {
    hash: ['SHA-256', 'SHA-384', 'SHA-512'],
  });
  const whole = await withWholePoint(isCryptoKey(key) ? await exported(key) : asCoseKey(key));
  if (!findKeyType(whole.kty)) fail('this type of key has no known thumbprint', { code: 'bad-key' });
  const bytes = keyCodec().encode(materialOf(whole, false) as CoseKey);
  return new Uint8Array(await withSubtle(hash, (subtle) => subtle.digest(hash, bytes)));
}
