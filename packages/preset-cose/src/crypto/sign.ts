import { checkOptions } from '@cborkit/core';
import { isMac, maySign } from '../keys/algorithms.js';
import type { Label } from '../labels.js';
import { Mac0, Sign, Sign1 } from '../messages/classes.js';
import { fail, failUsage } from './error.js';
import type { Key } from './import-key.js';
import type { Bytes } from './runtime.js';
import {
  bucketsOf,
  contentOf,
  type LayerOptions,
  layerRules,
  type SenderOptions,
  send,
  senderOptions,
} from './sent.js';
import { type CustomSigner, signBytes } from './signatures.js';

export type SignOptions = SenderOptions;

/** One signer of a `Sign`. */
export interface SignerInput extends LayerOptions {
  key: Key | CustomSigner;
}

function checkSigns(alg: Label): void {
  if (!maySign(alg)) fail(`algorithm ${alg} does not sign`, { code: 'wrong-algorithm' });
}

async function signOne(payload: Bytes, key: Key | CustomSigner, options: SignOptions): Promise<Sign1 | Mac0> {
  const fields = { ...bucketsOf('sign', options), payload };
  const { alg } = fields.protected;
  const input = { externalAad: options.externalAad };
  if (isMac(alg))
    return new Mac0({ ...fields, tag: await signBytes(alg, key, new Mac0(fields).toBeMaced(input)) });
  checkSigns(alg);
  return new Sign1({ ...fields, signature: await signBytes(alg, key, new Sign1(fields).toBeSigned(input)) });
}

async function signMany(
  payload: Bytes,
  signers: readonly SignerInput[],
  options: Partial<SignOptions>,
): Promise<Sign> {
  if (!signers.length) failUsage('sign: give at least one signer');
  if (options.alg !== undefined) failUsage('sign: with a list of signers, each has its own alg');
  const message = new Sign({
    protected: { ...options.protected },
    unprotected: { ...options.unprotected },
    payload,
  });
  for (const given of signers) {
    const signer = checkOptions('sign', given, { ...layerRules, key: () => true });
    const buckets = bucketsOf('sign', signer);
    const { alg } = buckets.protected;
    checkSigns(alg);
    const data = message.toBeSigned(buckets, { externalAad: options.externalAad });
    message.signatures.push({ ...buckets, signature: await signBytes(alg, signer.key, data) });
  }
  return message;
}

/**
 * Makes a `Sign1`, or with a MAC algorithm a `Mac0`, and gives its bytes.
 *
 * @param payload The bytes to sign.
 * @param key A private or secret key as a `CryptoKey`, a COSE key or a JWK; or a signer of your own.
 * @param options `alg` is required.
 * @example
 * const bytes = await sign(payload, privateKey, { alg: -7, unprotected: { kid } });
 */
export function sign(
  payload: Uint8Array,
  key: Key | CustomSigner,
  options: SignOptions,
): Promise<Uint8Array<ArrayBuffer>>;
/**
 * Makes a `Sign`, with one signature for each signer, and gives its bytes.
 *
 * @example
 * const bytes = await sign(payload, [{ key: first, alg: -7 }, { key: second, alg: -8 }]);
 */
export function sign(
  payload: Uint8Array,
  signers: readonly SignerInput[],
  options?: Omit<SignOptions, 'alg'>,
): Promise<Uint8Array<ArrayBuffer>>;
export async function sign(
  payload: Uint8Array,
  key: Key | CustomSigner | readonly SignerInput[],
  given?: Partial<SignOptions>,
): Promise<Bytes> {
  const options = senderOptions('sign', given);
  const message = await (Array.isArray(key)
    ? signMany(contentOf(payload), key, options)
    : signOne(contentOf(payload), key as Key, options as SignOptions));
  if (options.detached) message.payload = null;
  return send(message, options);
}
