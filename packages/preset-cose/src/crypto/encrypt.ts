import { asBytes } from '@cborkit/core';
import { type Algorithm, findAlgorithm } from '../keys/algorithms.js';
import { type Label, showLabel } from '../labels.js';
import { Encrypt, Encrypt0 } from '../messages/classes.js';
import type { HeaderParameters } from '../messages/headers.js';
import { own } from '../own.js';
import { isBytes } from '../plain.js';
import { fail } from './error.js';
import { importKey, type Key } from './import-key.js';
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
import { type Bytes, unshared, webCrypto, withSubtle } from './runtime.js';
import { firstSuccess, type KeySource, selectKeys } from './select-key.js';
import { bucketsOf, contentOf, type SenderOptions, send, senderOptions } from './sent.js';

export type EncryptOptions = SenderOptions;

export interface DecryptOptions extends RecipientOptions {
  /** The ciphertext of a message whose own is `null`. */
  detachedCiphertext?: Uint8Array;
}

/** RFC 9053 section 4.1. */
const ivLength = 12;

/** An `Encrypt` has one element more than an `Encrypt0`. */
const encryptLength = 4;

function cipherOf(alg: Label): Algorithm {
  const algorithm = findAlgorithm(alg);
  if (algorithm?.family === 'AES-GCM') return algorithm;
  fail(`algorithm ${showLabel(alg)} is not AES-GCM`, { code: 'unsupported-algorithm' });
}

/** The whole IV, or a partial one joined to the key's `baseIv` (RFC 9052 section 3.1). */
function ivOf(headers: HeaderParameters, key: Key): Bytes {
  const partial = asBytes(own(headers, 'partialIv'));
  const given = asBytes(partial ? own(key as { baseIv?: unknown }, 'baseIv') : own(headers, 'iv'));
  if (given?.length !== ivLength || (partial && partial.length > ivLength)) {
    fail(`AES-GCM needs an iv of ${ivLength} bytes, or a partialIv and a COSE key with such a baseIv`, {
      code: 'bad-iv',
    });
  }
  const iv = unshared(given);
  partial?.forEach((byte, index) => {
    iv[ivLength - partial.length + index] ^= byte;
  });
  return iv;
}

/**
 * Makes an `Encrypt0` with AES-GCM, and gives its bytes. The IV is random unless the headers have one.
 *
 * @param plaintext The bytes to encrypt.
 * @param key A secret key as a `CryptoKey`, a COSE key or a JWK.
 * @param options `alg` is required: 1, 2 or 3, for a key of 128, 192 or 256 bits.
 * @example
 * const bytes = await encrypt(plaintext, key, { alg: 3 });
 */
export function encrypt(
  plaintext: Uint8Array,
  key: Key,
  options: EncryptOptions & { detached?: false },
): Promise<Uint8Array<ArrayBuffer>>;
/** With `detached`, gives the message and its ciphertext apart. */
export function encrypt(
  plaintext: Uint8Array,
  key: Key,
  options: EncryptOptions & { detached: true },
): Promise<{ message: Uint8Array<ArrayBuffer>; ciphertext: Uint8Array<ArrayBuffer> }>;
export async function encrypt(plaintext: Uint8Array, key: Key, given: EncryptOptions): Promise<unknown> {
  const options = senderOptions('encrypt', given);
  const content = contentOf(plaintext);
  const message = new Encrypt0(bucketsOf('encrypt', options));
  const algorithm = cipherOf(message.protected.alg as Label);
  const headers = mergedHeaders(message);
  if (!own(headers, 'iv') && !own(headers, 'partialIv')) {
    headers.iv = message.unprotected.iv = webCrypto().getRandomValues(new Uint8Array(ivLength));
  }
  const additionalData = message.additionalData({ externalAad: options.externalAad });
  const secret = await importKey(key, algorithm, 'encrypt');
  const parameters = { name: 'AES-GCM', iv: ivOf(headers, key), additionalData };
  const ciphertext = new Uint8Array(
    await withSubtle(`algorithm ${algorithm.alg}`, (subtle) => subtle.encrypt(parameters, secret, content)),
  );
  message.ciphertext = options.detached ? null : ciphertext;
  return options.detached ? { message: send(message, options), ciphertext } : send(message, options);
}

/**
 * Decrypts an `Encrypt0` or an `Encrypt`, and gives its plaintext. The key of an `Encrypt` is that of its
 * content: none is taken from its recipients.
 *
 * @param message The message, or its bytes, with or without a tag.
 * @param key A `CryptoKey`, a COSE key or a JWK; a set of keys; or a function that finds one.
 * @param options `algorithms` lists those to accept, and is required.
 * @throws CoseError unless the message is authentic.
 * @example
 * const plaintext = await decrypt(bytes, key, { algorithms: [3] });
 */
export async function decrypt(
  message: Encrypt0 | Encrypt | Uint8Array | ArrayBuffer,
  key: KeySource<Key>,
  options: DecryptOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const settings = recipientOptions('decrypt', options, { detachedCiphertext: isBytes });
  const { lenient, detachedCiphertext, externalAad } = settings;
  const received = receive<Encrypt0 | Encrypt>(message, [Encrypt0, Encrypt], lenient, (bytes, length) =>
    messageCodec(length === encryptLength ? Encrypt : Encrypt0, lenient).decode(bytes),
  );
  const headers = keyHeaders(received, settings);
  const algorithm = cipherOf(allowedAlgorithm(headers, settings));
  checkCritical(received, settings);
  checkTyp(received, settings);
  if (!received.ciphertext === !detachedCiphertext) {
    fail('give detachedCiphertext when, and only when, the message has none', { code: 'bad-input' });
  }
  const ciphertext = contentOf(received.ciphertext ?? detachedCiphertext);
  const additionalData = received.additionalData({ externalAad });
  return firstSuccess(await selectKeys(key, headers), async (candidate) => {
    const secret = await importKey(candidate, algorithm, 'decrypt');
    const parameters = { name: 'AES-GCM', iv: ivOf(headers, candidate), additionalData };
    try {
      return new Uint8Array(await webCrypto().subtle.decrypt(parameters, secret, ciphertext));
    } catch (cause) {
      fail('the message does not decrypt with this key', { code: 'bad-ciphertext', cause });
    }
  });
}
