import { asBytes, checkOptions, decoderFor, encode, TypeMismatchError } from '@cborkit/core';
import { fromJwk, type Jwk } from '@cborkit/preset-cose';
import { CoseError, type CustomVerifier, type Key, verifySignature } from '@cborkit/preset-cose/crypto';
import { type AuthenticatorData, authenticatorData } from './authenticator-data.js';
import { readPublicKey } from './public-key.js';
import { type ParseOptions, parseRules, perSettings, type Settings, settingsFor } from './settings.js';

/** The `response` of what `navigator.credentials.get()` gives. */
export interface Assertion {
  authenticatorData: Uint8Array | ArrayBuffer;
  /** For App Attest: the client data, whatever its format. */
  clientDataJSON: Uint8Array | ArrayBuffer;
  signature: Uint8Array | ArrayBuffer;
}

export interface AssertionOptions extends ParseOptions {
  /** The credential's algorithm, for a key that does not name it, such as a `CryptoKey`. */
  alg?: number;
}

const storedKeys = /* @__PURE__ */ perSettings((settings) =>
  decoderFor(settings.config, (reader) => readPublicKey(reader, settings)[0]),
);

function bytesOf(assertion: Assertion, name: keyof Assertion): Uint8Array<ArrayBuffer> {
  const bytes = asBytes(assertion?.[name]);
  if (bytes) return new Uint8Array(bytes);
  throw new TypeMismatchError(`${name} must be bytes; decode it if it is base64url`, {
    code: 'not-bytes',
    path: [name],
  });
}

/** The algorithm that a COSE key or a JWK names. */
function algorithmOf(key: object): number | undefined {
  if (!Object.hasOwn(key, 'alg')) return undefined;
  const { alg } = typeof (key as Jwk).kty === 'string' ? fromJwk(key as Jwk) : (key as { alg: unknown });
  return typeof alg === 'number' ? alg : undefined;
}

async function sha256(bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array<ArrayBuffer>> {
  const subtle = globalThis.crypto?.subtle;
  if (!subtle) throw new CoseError('this runtime has no WebCrypto', { code: 'unsupported-algorithm' });
  return new Uint8Array(await subtle.digest('SHA-256', bytes));
}

/** WebAuthn section 6.3.3. App Attest signs the hash of the same bytes. */
async function signedBytes(data: Uint8Array, clientData: Uint8Array<ArrayBuffer>, { isAppAttest }: Settings) {
  const bytes = new Uint8Array(data.length + 32);
  bytes.set(data);
  bytes.set(await sha256(clientData), data.length);
  return isAppAttest ? sha256(bytes) : bytes;
}

/**
 * Verifies the signature of an assertion, and gives the authenticator data that it covers. The caller still
 * checks the client data's type, challenge and origin, and the data's `rpIdHash`, flags and `signCount`.
 *
 * @param assertion The authenticator's response, as bytes.
 * @param publicKey The stored `publicKeyBytes`; or a COSE key, a JWK, a `CryptoKey` or a verifier of your own.
 * @param options Those of the parsers, and `alg` for a key that does not name it.
 * @throws CoseError unless the signature is valid.
 * @example
 * const { flags, signCount } = await verifyAssertionSignature(credential.response, publicKeyBytes);
 */
export async function verifyAssertionSignature(
  assertion: Assertion,
  publicKey: Uint8Array | ArrayBuffer | Key | CustomVerifier,
  options: AssertionOptions = {},
): Promise<AuthenticatorData> {
  const rules = { ...parseRules, alg: Number.isSafeInteger };
  const { alg: givenAlg } = checkOptions('verifyAssertionSignature', options, rules);
  const settings = settingsFor(options);
  const data = authenticatorData(settings)(bytesOf(assertion, 'authenticatorData'));
  const [clientData, signature] = [bytesOf(assertion, 'clientDataJSON'), bytesOf(assertion, 'signature')];
  const stored = publicKey instanceof Map ? encode(publicKey) : asBytes(publicKey);
  const key = stored ? storedKeys(settings).decode(stored) : (publicKey as Key);
  const alg = givenAlg ?? algorithmOf(Object(key));
  if (alg === undefined)
    throw new CoseError('the key names no algorithm: give the option alg', { code: 'bad-key' });
  await verifySignature(
    { alg, data: await signedBytes(data.bytes, clientData, settings), signature, der: true },
    key,
  );
  return data;
}
