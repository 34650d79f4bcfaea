import { asBytes, checkOptions, EncodeError, InvalidError } from '@cborkit/core';
import { bytesToText, textToBytes } from '@cborkit/text-tags';
import { refuse } from '../rules.js';
import { algorithms, curves, keyTypes, operations } from './registry.js';
import { keyProblem } from './schema.js';
import type { AnyKey, CoseKey, KeyParameter } from './types.js';

/** A JSON Web Key, as WebCrypto imports and exports it. */
export interface Jwk extends Partial<Record<KeyParameter, string>> {
  kty?: string;
  kid?: string;
  alg?: string;
  key_ops?: string[];
}

export interface JwkOptions {
  /** How a COSE key's `kid`, which is bytes, stands in a JWK. Default: `utf8`. */
  kid?: 'utf8' | 'base64url';
}

const morePrimesLabel = -9;

const checkJwkOptions = (owner: string, options: JwkOptions) =>
  checkOptions(owner, options, { kid: ['utf8', 'base64url'] });

function failToJwk(what: string): never {
  throw new EncodeError(`a JWK cannot hold ${what}`, { code: 'no-jwk-form' });
}

function failFromJwk(what: string, cause?: unknown): never {
  throw new InvalidError(`the JWK has ${what}`, { code: 'bad-jwk', cause });
}

/** A key as a JWK. A restriction that JWK cannot express is an error, since dropping it would widen the key's use. */
export function toJwk(key: CoseKey, options: JwkOptions = {}): Jwk {
  checkJwkOptions('toJwk', options);
  const type = keyTypes.find(({ kty }) => kty === key?.kty) ?? failToJwk('this type of key');
  refuse(EncodeError, keyProblem(key));
  if (type.name === 'RSA' && key.others?.has(morePrimesLabel)) failToJwk('more than two primes here');
  const { kid, alg, keyOps, crv } = key as AnyKey;
  const curve =
    'crv' in type.labels ? (curves.find((curve) => curve.crv === crv) ?? failToJwk('this curve')) : undefined;
  const jwk: Jwk = { kty: type.name };
  for (const name of Object.keys(type.labels) as KeyParameter[]) {
    const value = (key as AnyKey)[name];
    if (name === 'crv') jwk.crv = curve?.name;
    else if (value !== undefined) {
      const bytes = asBytes(value) ?? failToJwk(name === 'y' ? 'a compressed point' : `this ${name}`);
      jwk[name] = bytesToText(padded(bytes, curve?.size), 'base64url');
    }
  }
  if (kid) jwk.kid = options.kid === 'base64url' ? bytesToText(kid, 'base64url') : kidAsText(kid);
  if (alg !== undefined) {
    jwk.alg =
      algorithms.find(([, known]) => known === alg)?.[0] ??
      failToJwk('this alg: remove it to convert the key without that restriction');
  }
  if (keyOps) {
    const names = keyOps.map(
      (op) => (typeof op === 'number' && operations[op - 1]) || failToJwk('these keyOps'),
    );
    jwk.key_ops = [...new Set(names)];
  }
  return jwk;
}

/** Restores the leading zeros of a coordinate, without which WebCrypto may refuse it. */
function padded(bytes: Uint8Array, size = 0): Uint8Array {
  if (bytes.length >= size) return bytes;
  const full = new Uint8Array(size);
  full.set(bytes, size - bytes.length);
  return full;
}

function kidAsText(kid: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(kid);
  } catch {
    failToJwk("this kid as UTF-8: pass { kid: 'base64url' }");
  }
}

/** A JWK as a COSE key. Members that COSE lacks, such as `use` and `ext`, are left out. */
export function fromJwk(jwk: Jwk, options: JwkOptions = {}): CoseKey {
  checkJwkOptions('fromJwk', options);
  const type = keyTypes.find(({ name }) => name === jwk?.kty) ?? failFromJwk('no known kty');
  if ('oth' in jwk) failFromJwk('more than two primes');
  const key: AnyKey = { kty: type.kty };
  for (const name of Object.keys(type.labels) as KeyParameter[]) {
    if (name === 'crv')
      key.crv = curves.find(({ name }) => name === jwk.crv)?.crv ?? failFromJwk('no known crv');
    else if (jwk[name] !== undefined) key[name] = bytesOf(jwk, name);
  }
  if (jwk.kid !== undefined) {
    if (typeof jwk.kid !== 'string' || /\p{Cs}/u.test(jwk.kid)) failFromJwk('a kid that is not text');
    key.kid = options.kid === 'base64url' ? bytesOf(jwk, 'kid') : new TextEncoder().encode(jwk.kid);
  }
  if (jwk.alg !== undefined) {
    key.alg = algorithms.find(([name]) => name === jwk.alg)?.[1] ?? failFromJwk('an alg that COSE lacks');
  }
  if (jwk.key_ops !== undefined && !Array.isArray(jwk.key_ops)) failFromJwk('key_ops that are not an array');
  // WebCrypto gives a public ECDH key an empty list, which COSE does not allow.
  if (jwk.key_ops?.length) {
    const find = type.name === 'oct' ? 'lastIndexOf' : 'indexOf';
    key.keyOps = jwk.key_ops.map((name) => operations[find](name) + 1 || failFromJwk('unknown key_ops'));
  }
  refuse(InvalidError, keyProblem(key));
  return key as CoseKey;
}

function bytesOf(jwk: Jwk, name: KeyParameter | 'kid'): Uint8Array {
  const text = jwk[name];
  if (typeof text !== 'string') failFromJwk(`a ${name} that is not text`);
  try {
    return textToBytes(text, 'base64url');
  } catch (cause) {
    failFromJwk(`a ${name} that is not base64url`, cause);
  }
}
