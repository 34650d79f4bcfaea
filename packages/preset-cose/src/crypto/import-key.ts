import { asBytes, encode, InvalidError } from '@cborkit/core';
import { type Algorithm, findAlgorithm } from '../keys/algorithms.js';
import { normalizeIntegers } from '../keys/integers.js';
import { fromJwk, type Jwk, toJwk } from '../keys/jwk.js';
import { algorithmFault, rsaSizeFault } from '../keys/public-key.js';
import {
  type Curve,
  curves,
  findCurve,
  findKeyType,
  type KeyType,
  privateParameters,
} from '../keys/registry.js';
import { keyCodec, keyProblem } from '../keys/schema.js';
import type { AnyKey, CoseKey, KeyParameter } from '../keys/types.js';
import { own, ownFields } from '../own.js';
import { refuse } from '../rules.js';
import { toPkcs8 } from './der.js';
import { fail } from './error.js';
import { unshared, withSubtle } from './runtime.js';

/** A key in any of its forms. A `Map` is a COSE key that was decoded with no schema. */
export type Key = CryptoKey | CoseKey | Jwk | Map<unknown, unknown>;

export type Usage = 'sign' | 'verify' | 'encrypt' | 'decrypt';

/** A test that holds for the keys of other realms too. */
export const isCryptoKey = (key: unknown): key is CryptoKey =>
  Object.prototype.toString.call(key) === '[object CryptoKey]';

function failMismatch(fault: string): never {
  fail(`the key does not suit: ${fault}`, { code: 'key-mismatch' });
}

/** A COSE key or a JWK as a COSE key that is whole, inherits nothing and has its integers in one form. */
export function asCoseKey(source: Exclude<Key, CryptoKey>): AnyKey {
  const given = source instanceof Map ? keyCodec().decode(encode(source)) : source;
  // Bare bytes are refused, since a public key could then be taken for an HMAC secret.
  const kty = typeof given === 'object' && given ? own(given, 'kty') : undefined;
  if (kty === undefined) fail('expected a CryptoKey, a COSE key or a JWK', { code: 'bad-key' });
  const key: AnyKey = ownFields(typeof kty === 'string' ? fromJwk(given as Jwk) : (given as CoseKey));
  refuse(InvalidError, keyProblem(key));
  const misfit = normalizeIntegers(key);
  if (misfit) fail(`the key's ${misfit} is empty or too long`, { code: 'bad-key' });
  return key;
}

/** The operations of RFC 9052 section 7.1 that permit a use, by RFC 9053 sections 2 to 4. */
function operationsFor(usage: Usage, { family }: Algorithm): number[] {
  if (usage === 'encrypt') return [3, 5];
  if (usage === 'decrypt') return [4, 6];
  return [(usage === 'sign' ? 1 : 2) + (family === 'HMAC' ? 8 : 0)];
}

/** Two identifiers can name one operation: -8 on an Ed25519 key is -19, and -7 on a P-256 key is -9. */
function isSameOperation(key: AnyKey, algorithm: Algorithm): boolean {
  const named = findAlgorithm(key.alg);
  return (
    !!named &&
    (['family', 'hash', 'size'] as const).every((trait) => named[trait] === algorithm[trait]) &&
    !algorithmFault(key, named)
  );
}

function coseKeyFault(key: AnyKey, algorithm: Algorithm, usage: Usage): string | undefined {
  const { keyOps } = key;
  const fault = algorithmFault(key, algorithm);
  if (fault) return fault;
  if (key.alg !== undefined && !isSameOperation(key, algorithm)) return 'it names another algorithm';
  if (keyOps && !operationsFor(usage, algorithm).some((op) => keyOps.includes(op))) {
    return `its operations do not permit ${usage}`;
  }
  if (key.kty === 4) return undefined;
  if (usage === 'sign') return key.d || key.priv ? undefined : 'signing needs a private key';
  return key.x || key.n || key.pub ? undefined : 'verifying needs a public key';
}

const hashName = ({ hash }: Algorithm) => hash && `SHA-${hash}`;

type KeyTraits = Partial<EcKeyAlgorithm & RsaHashedKeyAlgorithm & HmacKeyAlgorithm>;

function cryptoKeyFault(key: CryptoKey, algorithm: Algorithm, usage: Usage): string | undefined {
  const { name, namedCurve, hash, modulusLength = 0, length = 0 } = key.algorithm as KeyTraits;
  const { alg, family, size } = algorithm;
  const curve = curves.find((curve) => curve.name === (family === 'ECDSA' ? namedCurve : name));
  const isFamily = family === 'EdDSA' || name === (family === 'ML-DSA' ? algorithm.name : family);
  if (!isFamily || algorithm.curves?.includes(curve?.crv ?? 0) === false) {
    return `it is a key for ${name}${family === 'ECDSA' && curve ? ` on ${curve.name}` : ''}, not for algorithm ${alg}`;
  }
  if (!key.usages.includes(usage)) return `its usages do not include ${usage}`;
  // These keys bring their own hash, which WebCrypto would use whatever the message says.
  if (family !== 'ECDSA' && algorithm.hash && hash?.name !== hashName(algorithm)) {
    return `algorithm ${alg} needs a key for ${hashName(algorithm)}`;
  }
  if (family.startsWith('RSA')) return rsaSizeFault(Math.ceil(modulusLength / 8));
  if (size && key.type === 'secret')
    return algorithmFault({ kty: 4, k: new Uint8Array(length / 8) }, algorithm);
}

/** Checks that a key suits an algorithm and a use, and gives it to WebCrypto, which is to carry out `operation`. */
export async function importKey(
  given: Key,
  algorithm: Algorithm,
  usage: Usage,
  operation = usage,
): Promise<CryptoKey> {
  if (isCryptoKey(given)) {
    const fault = cryptoKeyFault(given, algorithm, operation);
    return fault ? failMismatch(fault) : given;
  }
  const key = asCoseKey(given);
  // `use` speaks of public keys (RFC 7517 section 4.2).
  const use = key.kty === 4 ? undefined : own(given as { use?: string }, 'use');
  const fault = use && use !== 'sig' ? 'its use is not sig' : coseKeyFault(key, algorithm, usage);
  if (fault) failMismatch(fault);
  const { family, alg } = algorithm;
  const namedCurve = findCurve(key.crv)?.name;
  const name = (family === 'EdDSA' ? namedCurve : family === 'ML-DSA' ? algorithm.name : family) as string;
  return importMaterial(
    key,
    { name, namedCurve, hash: hashName(algorithm) },
    [operation],
    `algorithm ${alg}`,
  );
}

/** Gives WebCrypto the private half of a key only for signing, and for nothing else only the public one. */
export function importMaterial(
  key: AnyKey,
  parameters: { name: string; namedCurve?: string; hash?: string | 0 },
  usages: KeyUsage[],
  what: string,
  isExtractable = false,
): Promise<CryptoKey> {
  const isPrivate = usages[0] === 'sign' || usages[0] === 'deriveBits';
  const rest = [parameters, isExtractable, usages] as const;
  return withSubtle(what, (subtle) => {
    const [x, d] = [asBytes(key.x), asBytes(key.d)];
    const isCompressed = typeof key.y === 'boolean';
    if (key.kty === 4) return subtle.importKey('raw', unshared(asBytes(key.k) as Uint8Array), ...rest);
    if (isPrivate && d && key.crv && (!x || isCompressed || (key.kty === 2 && !key.y))) {
      return subtle.importKey('pkcs8', toPkcs8(key.kty === 2, (findCurve(key.crv) as Curve).crv, d), ...rest);
    }
    if (isCompressed && x) return subtle.importKey('raw', Uint8Array.of(key.y ? 3 : 2, ...x), ...rest);
    return subtle.importKey('jwk', toJwk(materialOf(key, isPrivate) as CoseKey), ...rest);
  });
}

/** A key without its restrictions, and unless `isPrivate` without its private half. */
export function materialOf(key: AnyKey, isPrivate: boolean): AnyKey {
  // An algorithm key pair is nothing without its algorithm.
  const material: AnyKey = key.kty === 7 ? { kty: 7, alg: key.alg } : { kty: key.kty };
  for (const name of Object.keys((findKeyType(key.kty) as KeyType).labels) as KeyParameter[]) {
    if (key[name] !== undefined && (isPrivate || !privateParameters.includes(name)))
      material[name] = key[name];
  }
  return material;
}
