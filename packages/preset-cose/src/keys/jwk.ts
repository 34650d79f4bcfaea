import { asBytes, checkOptions, EncodeError, InvalidError } from '@cborkit/core';
import { fromUtf8, toUtf8 } from '@cborkit/core/kit';
import { bytesToText, textToBytes } from '@cborkit/text-tags';
import { ownFields } from '../own.js';
import { refuse } from '../rules.js';
import { algorithms, findAlgorithm } from './algorithms.js';
import { normalizeIntegers } from './integers.js';
import { curves, findCurve, type KeyType, keyTypes, operations } from './registry.js';
import { keyProblem } from './schema.js';
import type { AnyKey, CoseKey, KeyParameter } from './types.js';

/** A JSON Web Key, as WebCrypto imports and exports it. */
export interface Jwk extends Partial<Record<KeyParameter, string>> {
  kty?: string;
  kid?: string;
  alg?: string;
  key_ops?: string[];
  /** The COSE algorithm, where `alg` alone would come back as another: -9 has the JOSE name of -7. */
  cose_alg?: number;
}

export interface JwkOptions {
  /** How a COSE key's `kid`, which is bytes, stands in a JWK. Default: `utf8`. */
  kid?: 'utf8' | 'base64url';
}

const morePrimesLabel = -9;

const hasBase64Kid = (owner: string, options: JwkOptions) =>
  checkOptions(owner, options, { kid: ['utf8', 'base64url'] }).kid === 'base64url';

function failToJwk(what: string): never {
  throw new EncodeError(`a JWK cannot hold ${what}`, { code: 'no-jwk-form' });
}

function failFromJwk(what: string, cause?: unknown): never {
  throw new InvalidError(`the JWK has ${what}`, { code: 'bad-jwk', cause });
}

/** The COSE operation that a JWK's operation is for a type of key, or 0 if there is none. */
const operationOf = (name: string, type: KeyType) =>
  operations[type.name === 'oct' ? 'lastIndexOf' : 'indexOf'](name) + 1;

const algorithmNamed = (name: unknown) => algorithms.find((algorithm) => algorithm.name === name);

function algorithmMembers({ alg, crv }: AnyKey): Jwk {
  const algorithm = findAlgorithm(alg);
  const name = algorithm?.name;
  if (!name) failToJwk('this alg: remove it to convert the key without that restriction');
  if (algorithmNamed(name)?.alg === alg) return { alg: name };
  if (!algorithm.curves?.includes(crv as number)) failToJwk('this alg on this curve');
  return { alg: name, cose_alg: alg as number };
}

function operationNames(keyOps: readonly unknown[], type: KeyType): string[] {
  const names = keyOps.map((op) => {
    const name = typeof op === 'number' && operations[op - 1];
    // JWK has one name for signing and for making a MAC, so the one that the key cannot do would become the other.
    return name && operationOf(name, type) === op ? name : failToJwk('these keyOps');
  });
  return [...new Set(names)];
}

/**
 * A key as a JWK. A restriction that JWK cannot express is an error, since dropping it would widen the key's use.
 *
 * @param key A COSE key. Its coordinates are padded, and its RSA integers lose their leading zeros.
 * @param options How to spell the `kid`.
 * @example
 * await crypto.subtle.importKey('jwk', toJwk(key), { name: 'Ed25519' }, false, ['verify']);
 */
export function toJwk(key: CoseKey, options: JwkOptions = {}): Jwk {
  const isKidBase64 = hasBase64Kid('toJwk', options);
  const fields: AnyKey = ownFields(key);
  const type = keyTypes.find(({ kty }) => kty === fields.kty) ?? failToJwk('this type of key');
  refuse(EncodeError, keyProblem(fields));
  if (type.name === 'RSA' && fields.others?.has(morePrimesLabel)) failToJwk('more than two primes here');
  const misfit = normalizeIntegers(fields);
  if (misfit) failToJwk(`this ${misfit}, which is empty or too long`);
  const { kid, alg, keyOps } = fields;
  const jwk: Jwk = { kty: type.name };
  for (const name of Object.keys(type.labels) as KeyParameter[]) {
    const value = fields[name];
    if (name === 'crv') jwk.crv = findCurve(value)?.name ?? failToJwk('this curve');
    else if (value !== undefined) {
      const bytes = asBytes(value) ?? failToJwk(name === 'y' ? 'a compressed point' : `this ${name}`);
      jwk[name] = bytesToText(bytes, 'base64url');
    }
  }
  if (kid) jwk.kid = isKidBase64 ? bytesToText(kid, 'base64url') : kidAsText(kid);
  if (alg !== undefined) Object.assign(jwk, algorithmMembers(fields));
  if (keyOps) jwk.key_ops = operationNames(keyOps, type);
  return jwk;
}

const kidAsText = (kid: Uint8Array): string =>
  fromUtf8(asBytes(kid) ?? failToJwk('a kid that is not bytes')) ??
  failToJwk("this kid as UTF-8: pass { kid: 'base64url' }");

function algorithmOf({ alg, cose_alg: exact }: Jwk): number {
  const named = algorithmNamed(alg) ?? failFromJwk('an alg that COSE lacks');
  if (exact === undefined) return named.alg;
  return findAlgorithm(exact)?.name === alg ? exact : failFromJwk('a cose_alg that differs from its alg');
}

/**
 * A JWK as a COSE key. Members that COSE lacks, such as `use` and `ext`, are left out.
 *
 * @param jwk A JSON Web Key. Its coordinates are padded, and its RSA integers lose their leading zeros.
 * @param options How the `kid` is spelled.
 * @example
 * const key = fromJwk(await crypto.subtle.exportKey('jwk', publicKey));
 */
export function fromJwk(jwk: Jwk, options: JwkOptions = {}): CoseKey {
  const isKidBase64 = hasBase64Kid('fromJwk', options);
  const members = ownFields(jwk);
  const type = keyTypes.find(({ name }) => name === members.kty) ?? failFromJwk('no known kty');
  if ('oth' in members) failFromJwk('more than two primes');
  const { kid, alg, key_ops: operationList } = members;
  const key: AnyKey = { kty: type.kty };
  for (const name of Object.keys(type.labels) as KeyParameter[]) {
    if (name === 'crv')
      key.crv = curves.find(({ name }) => name === members.crv)?.crv ?? failFromJwk('no known crv');
    else if (members[name] !== undefined) key[name] = bytesOf(members, name);
  }
  if (kid !== undefined) {
    const utf8 = (typeof kid === 'string' && toUtf8(kid)) || failFromJwk('a kid that is not text');
    key.kid = isKidBase64 ? bytesOf(members, 'kid') : utf8;
  }
  if (alg !== undefined) key.alg = algorithmOf(members);
  if (operationList !== undefined) {
    if (!Array.isArray(operationList)) failFromJwk('key_ops that are not an array');
    if (type.name === 'oct' && !operationList.length)
      failFromJwk('empty key_ops, which COSE allows no symmetric key');
    key.keyOps = operationList.map((name) => operationOf(name, type) || failFromJwk('unknown key_ops'));
  }
  refuse(InvalidError, keyProblem(key));
  const misfit = normalizeIntegers(key);
  if (misfit) failFromJwk(`a ${misfit} that is empty or too long`);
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
