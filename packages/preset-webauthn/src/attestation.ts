import { type CborError, decoderFor, InvalidError, MalformedError } from '@cborkit/core';
import { type AttestedCredential, type AuthenticatorData, authenticatorData } from './authenticator-data.js';
import type { Ctap2Options } from './ctap2.js';
import { type ParseOptions, perSettings, type Settings, settingsOf, underCtap2 } from './settings.js';
import { type AttestationStatements, attestationObject, type Format } from './statements.js';

/** WebAuthn section 6.5.4. `hasFormat` gives `attStmt` its type. */
export interface AttestationObject {
  fmt: string;
  attStmt: unknown;
  authData: AuthenticatorData & { attestedCredential: AttestedCredential };
}

const attestations = /* @__PURE__ */ underCtap2(attestationObject);

const outerDecoder = /* @__PURE__ */ perSettings((settings) => {
  const { read } = attestations(settings);
  return decoderFor(settings.config, (reader) => [read(reader), reader.memory] as const);
});

/**
 * Reads the `attestationObject` of a registration. It verifies nothing.
 *
 * @param bytes The object, as the client sent it.
 * @param options Strictness, a dialect, and limits.
 * @example
 * const { fmt, attStmt, authData } = parseAttestationObject(bytes, untrustedLimits);
 */
export function parseAttestationObject(
  bytes: Uint8Array | ArrayBuffer,
  options?: ParseOptions,
): AttestationObject;
export function parseAttestationObject(
  bytes: Uint8Array | ArrayBuffer,
  options?: Ctap2Options,
): AttestationObject;
export function parseAttestationObject(
  bytes: Uint8Array | ArrayBuffer,
  options?: ParseOptions,
): AttestationObject {
  const settings = settingsOf('parseAttestationObject', options);
  const [{ fmt, attStmt, authData }, spent] = outerDecoder(settings).decode(bytes);
  return { fmt, attStmt, authData: attestedData(authData, spent, settings) };
}

function attestedData(bytes: Uint8Array, spent: number, settings: Settings): AttestationObject['authData'] {
  let data: AuthenticatorData;
  try {
    data = authenticatorData(settings)(bytes, spent);
  } catch (cause) {
    const { constructor: type, message, code, path = [] } = cause as CborError;
    // The object around the data is complete, so this must not look like input that more bytes could mend.
    const isMalformed = cause instanceof MalformedError;
    throw new (isMalformed ? InvalidError : (type as typeof CborError))(`authData: ${message}`, {
      code: isMalformed ? 'bad-authenticator-data' : code,
      path: ['authData', ...path],
      cause,
    });
  }
  if (Object.hasOwn(data, 'attestedCredential')) return data as AttestationObject['authData'];
  throw new InvalidError('authData has no attested credential', {
    code: 'no-credential',
    path: ['authData'],
  });
}

/** Whether an attestation is of a format, whose statement has then been checked to have that format's fields. */
export const hasFormat = <Name extends Format>(
  attestation: AttestationObject,
  format: Name,
): attestation is AttestationObject & { fmt: Name; attStmt: AttestationStatements[Name] } =>
  attestation.fmt === format;

/**
 * Writes an attestation object in canonical form.
 *
 * @param attestation `authData` is given as bytes, since the statement signs them.
 * @example
 * const bytes = encodeAttestationObject({ fmt: 'none', attStmt: {}, authData });
 */
export function encodeAttestationObject(attestation: {
  fmt: string;
  attStmt: unknown;
  authData: Uint8Array;
}): Uint8Array<ArrayBuffer> {
  return attestations().encode(attestation);
}
