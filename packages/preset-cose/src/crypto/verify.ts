import { asBytes, LimitError, TypeMismatchError } from '@cborkit/core';
import { findAlgorithm, isMac, maySign } from '../keys/algorithms.js';
import { showLabel } from '../labels.js';
import { Mac, Mac0, Sign, Sign1, type Signer } from '../messages/classes.js';
import type { Layer } from '../messages/headers.js';
import { own } from '../own.js';
import { isBytes } from '../plain.js';
import { fail } from './error.js';
import {
  allowedAlgorithm,
  checkCritical,
  checkTyp,
  keyHeaders,
  mergedHeaders,
  messageCodec,
  type RecipientOptions,
  receive,
  recipientOptions,
} from './received.js';
import { unshared } from './runtime.js';
import { firstSuccess, type KeySource, selectKeys } from './select-key.js';
import { checkBytes } from './signatures.js';

export interface VerifyOptions extends RecipientOptions {
  /** The payload of a message whose own is `null`. */
  detachedPayload?: Uint8Array;
  /** How many signers a `Sign` may have, since each can cost a verification. Default: 16. */
  maxSigners?: number;
}

type Authenticated = Sign1 | Sign | Mac0 | Mac;

export type Verifiable = Authenticated | Uint8Array | ArrayBuffer;

export const verifyRules = {
  detachedPayload: isBytes,
  maxSigners: (value: unknown) => typeof value === 'number' && value >= 1,
};

const macLength = 5;

/** With no tag, a `Mac` is known by its length, a `Sign` by its list of signers, and a `Mac0` by its algorithm. */
function readUntagged(bytes: Uint8Array, length: number, lenient: boolean | undefined): Authenticated {
  if (length === macLength) return messageCodec(Mac, lenient).decode(bytes) as Mac;
  let message: Sign1;
  try {
    message = messageCodec(Sign1, lenient).decode(bytes) as Sign1;
  } catch (error) {
    if (!(error instanceof TypeMismatchError) || error.path?.[0] !== 'signature') throw error;
    return messageCodec(Sign, lenient).decode(bytes) as Sign;
  }
  const { signature, ...fields } = message;
  return isMac(own(mergedHeaders(message), 'alg')) ? new Mac0({ ...fields, tag: signature }) : message;
}

function payloadOf(message: Authenticated, { detachedPayload }: VerifyOptions): Uint8Array {
  // With both, the caller would trust one payload after verifying the other.
  if (message.payload && detachedPayload) fail('the message has a payload of its own', { code: 'bad-input' });
  const payload = asBytes(message.payload ?? detachedPayload);
  return payload ?? fail('give detachedPayload: the message has none', { code: 'bad-input' });
}

function signersOf({ signatures }: Sign, { maxSigners = 16 }: VerifyOptions): Signer[] {
  if (signatures.length > maxSigners)
    throw new LimitError(`over maxSigners (${maxSigners})`, { code: 'max-signers' });
  return signatures.length ? signatures : fail('the message has no signer', { code: 'bad-signature' });
}

/** Verifies under options that have been checked. */
export async function open(
  given: Verifiable,
  keys: KeySource,
  options: VerifyOptions,
): Promise<{ message: Authenticated; payload: Uint8Array<ArrayBuffer> }> {
  const { lenient, externalAad, detachedPayload } = options;
  const message = receive<Authenticated>(given, [Sign1, Sign, Mac0, Mac], lenient, (bytes, length) =>
    readUntagged(bytes, length, lenient),
  );
  const input = { externalAad, detachedPayload };
  const hasMac = message instanceof Mac0 || message instanceof Mac;
  checkCritical(message, options);
  checkTyp(message, options);

  const layers: Layer[] = message instanceof Sign ? signersOf(message, options) : [message];
  return firstSuccess(layers, async (layer) => {
    const headers = keyHeaders(layer, options);
    const alg = allowedAlgorithm(headers, options);
    if (hasMac ? !isMac(alg) && findAlgorithm(alg) : !maySign(alg)) {
      fail(`algorithm ${showLabel(alg)} is not for this kind of message`, { code: 'wrong-algorithm' });
    }
    checkCritical(layer, options);
    const signature = asBytes(hasMac ? message.tag : (layer as Signer).signature);
    if (!signature) fail('the message is not signed', { code: 'bad-signature' });
    const { length } = payloadOf(message, options);
    const data = hasMac
      ? message.toBeMaced(input)
      : message instanceof Sign
        ? message.toBeSigned(layer as Signer, input)
        : message.toBeSigned(input);
    await firstSuccess(await selectKeys(keys, headers), (key) =>
      checkBytes(alg, key, data, unshared(signature)),
    );
    // The payload is taken from what was verified, since the caller's bytes may have changed while this waited.
    return { message, payload: data.slice(data.length - length) };
  });
}

/**
 * Verifies a `Sign1`, a `Sign`, a `Mac0` or a `Mac`, and gives its payload. A `Sign` passes when one of its
 * signatures does. The key of a `Mac` is that of its content: none is taken from its recipients.
 *
 * @param message The message, or its bytes, with or without a tag.
 * @param key A `CryptoKey`, a COSE key, a JWK or a verifier of your own; a set of keys; or a function that finds one.
 * @param options `algorithms` lists those to accept, and is required.
 * @throws CoseError unless the message verifies.
 * @example
 * const payload = await verify(bytes, publicKey, { algorithms: [-7] });
 */
export async function verify(
  message: Verifiable,
  key: KeySource,
  options: VerifyOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  return (await open(message, key, recipientOptions('verify', options, verifyRules))).payload;
}
