import { asBytes, CborError, checkOptions } from '@cborkit/core';
import { type Algorithm, findAlgorithm, isMac, maySign } from '../keys/algorithms.js';
import { type Curve, curves } from '../keys/registry.js';
import { isLabel, type Label, showLabel } from '../labels.js';
import { isBytes } from '../plain.js';
import { signatureFromDer } from './der.js';
import { fail, failUsage } from './error.js';
import { importKey, type Key } from './import-key.js';
import { type Bytes, unshared, withSubtle } from './runtime.js';

/** Signs in place of WebCrypto, as a key in hardware does. An ECDSA signature is r and s side by side. */
export interface CustomSigner {
  sign(
    data: Uint8Array<ArrayBuffer>,
    alg: Label,
  ): Uint8Array | ArrayBuffer | Promise<Uint8Array | ArrayBuffer>;
}

/** Verifies in place of WebCrypto, for an algorithm that it lacks. Only `true` accepts. */
export interface CustomVerifier {
  verify(data: Uint8Array<ArrayBuffer>, signature: Uint8Array, alg: Label): boolean | Promise<boolean>;
}

/** A method that every object inherits was put there by pollution. */
const hasMethod = (key: unknown, name: string) => {
  const method = (key as Record<string, unknown> | undefined)?.[name];
  return typeof method === 'function' && method !== ({} as Record<string, unknown>)[name];
};

export const isVerifier = (key: unknown): key is CustomVerifier => hasMethod(key, 'verify');

const isSigner = (key: unknown): key is CustomSigner => hasMethod(key, 'sign');

/** Runs a function of the caller's, and keeps what it throws as the cause. */
export async function callHook<Result>(role: string, hook: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await hook();
  } catch (cause) {
    if (cause instanceof CborError) throw cause;
    fail(`the ${role} failed`, { code: 'hook-failed', cause });
  }
}

function builtIn(alg: Label, role: string): Algorithm {
  const algorithm = findAlgorithm(alg);
  if (algorithm && (isMac(alg) || maySign(alg))) return algorithm;
  fail(`algorithm ${showLabel(alg)} is not built in: give a ${role} of your own as the key`, {
    code: 'unsupported-algorithm',
  });
}

/** The salt of RSA-PSS is as long as its hash (RFC 8230 section 2). */
const parametersOf = ({ family, hash = 0 }: Algorithm, { algorithm: { name } }: CryptoKey) =>
  family === 'ECDSA' ? { name, hash: `SHA-${hash}` } : { name, saltLength: hash / 8 };

async function compute(algorithm: Algorithm, key: CryptoKey, data: Bytes): Promise<Bytes> {
  const output = await withSubtle(`algorithm ${algorithm.alg}`, (subtle) =>
    subtle.sign(parametersOf(algorithm, key), key, data),
  );
  return new Uint8Array(algorithm.family === 'HMAC' ? output.slice(0, algorithm.size) : output);
}

/** A signature or a MAC. */
export async function signBytes(alg: Label, key: Key | CustomSigner, data: Bytes): Promise<Bytes> {
  if (!isSigner(key)) {
    const algorithm = builtIn(alg, 'signer');
    return compute(algorithm, await importKey(key, algorithm, 'sign'), data);
  }
  const signature = asBytes(await callHook('signer', () => key.sign(data, alg)));
  if (!signature?.length) fail('the signer gave no bytes', { code: 'hook-failed' });
  // Hardware commonly gives DER, which no recipient would accept.
  if (findAlgorithm(alg)?.family !== 'ECDSA' || [64, 96, 132].includes(signature.length)) {
    return unshared(signature);
  }
  fail('the signer must give r and s side by side, not DER', { code: 'hook-failed' });
}

/** WebCrypto verifies only whole MACs, so this one is computed and compared. */
const truncatedHmac = 4;

/** Takes the same time wherever the first difference is. */
function isSameMac(expected: Uint8Array, given: Uint8Array): boolean {
  let difference = expected.length ^ given.length;
  for (let index = 0; index < expected.length; index++) difference |= expected[index] ^ given[index];
  return difference === 0;
}

async function isValid(
  alg: Label,
  key: Key,
  data: Bytes,
  signature: Bytes,
  isDer: boolean,
): Promise<boolean> {
  const algorithm = builtIn(alg, 'verifier');
  if (alg === truncatedHmac) {
    const secret = await importKey(key, algorithm, 'verify', 'sign');
    return isSameMac(await compute(algorithm, secret, data), signature);
  }
  const cryptoKey = await importKey(key, algorithm, 'verify');
  const { namedCurve } = cryptoKey.algorithm as EcKeyAlgorithm;
  const raw =
    isDer && algorithm.family === 'ECDSA'
      ? signatureFromDer(signature, (curves.find(({ name }) => name === namedCurve) as Curve).size)
      : signature;
  if (!raw) return false;
  return withSubtle(`algorithm ${alg}`, (subtle) =>
    subtle.verify(parametersOf(algorithm, cryptoKey), cryptoKey, raw, data),
  );
}

export async function checkBytes(
  alg: Label,
  key: Key | CustomVerifier,
  data: Bytes,
  signature: Bytes,
  isDer = false,
): Promise<void> {
  const verdict = isVerifier(key)
    ? await callHook('verifier', () => key.verify(data, signature, alg))
    : await isValid(alg, key, data, signature, isDer);
  if (verdict !== true)
    fail(`the ${isMac(alg) ? 'MAC' : 'signature'} is not valid`, { code: 'bad-signature' });
}

/**
 * Verifies a signature that is not in a COSE message, such as those of WebAuthn.
 *
 * @param signed The bytes that were signed, their signature, and its COSE algorithm. With `der`, an ECDSA
 * signature is in DER.
 * @param key The public key. It must suit the algorithm.
 * @throws CoseError unless the signature is valid.
 * @example
 * await verifySignature({ alg: -7, data, signature, der: true }, publicKey);
 */
export async function verifySignature(
  signed: { alg: Label; data: Uint8Array; signature: Uint8Array; der?: boolean },
  key: Key | CustomVerifier,
): Promise<void> {
  const { alg, data, signature, der } = checkOptions('verifySignature', signed, {
    alg: isLabel,
    data: isBytes,
    signature: isBytes,
    der: [true, false],
  });
  if (alg === undefined || !data || !signature) failUsage('verifySignature: give alg, data and signature');
  if (!maySign(alg)) fail(`algorithm ${alg} does not sign`, { code: 'wrong-algorithm' });
  await checkBytes(
    alg,
    key,
    unshared(asBytes(data) as Uint8Array),
    unshared(asBytes(signature) as Uint8Array),
    der,
  );
}
