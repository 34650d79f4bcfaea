import { type CborError, InvalidError, MalformedError } from '@cborkit/core';
import * as s from '@cborkit/schema';
import {
  type AttestedCredential,
  type AuthenticatorData,
  parseAuthenticatorData,
} from './authenticator-data.js';
import { underCtap2 } from './bound.js';
import { type Ctap2Options, isStrict } from './ctap2.js';

/** The statement of each format of WebAuthn sections 8.2 to 8.8. `x5c` holds DER certificates, the leaf first. */
export interface AttestationStatements {
  packed: { alg: number; sig: Uint8Array; x5c?: Uint8Array[] };
  tpm: {
    ver: string;
    alg: number;
    x5c: Uint8Array[];
    sig: Uint8Array;
    certInfo: Uint8Array;
    pubArea: Uint8Array;
  };
  'android-key': { alg: number; sig: Uint8Array; x5c: Uint8Array[] };
  'android-safetynet': { ver: string; response: Uint8Array };
  'fido-u2f': { x5c: Uint8Array[]; sig: Uint8Array };
  none: Record<string, never>;
  apple: { x5c: Uint8Array[] };
}

type Format = keyof AttestationStatements;

/** WebAuthn section 6.5.4. `hasFormat` gives `attStmt` its type. */
export interface AttestationObject {
  fmt: string;
  attStmt: unknown;
  authData: AuthenticatorData & { attestedCredential: AttestedCredential };
}

function statements(): { [Name in Format]: s.Schema<AttestationStatements[Name], unknown> } {
  const [alg, sig, x5c] = [s.int(), s.bytes(), s.array(s.bytes(), { min: 1 })];
  return {
    packed: s.struct({ alg, sig, x5c: s.optional(x5c) }),
    tpm: s.struct({ ver: s.text(), alg, x5c, sig, certInfo: s.bytes(), pubArea: s.bytes() }),
    'android-key': s.struct({ alg, sig, x5c }),
    'android-safetynet': s.struct({ ver: s.text(), response: s.bytes() }),
    'fido-u2f': s.struct({ x5c: s.array(s.bytes(), { min: 1, max: 1 }), sig }),
    none: s.struct({}),
    apple: s.struct({ x5c }),
  };
}

const attestations = /* @__PURE__ */ underCtap2(() => {
  const known = statements();
  const object = (fmt: s.Schema<string>, attStmt: s.Schema) =>
    s.struct({ fmt, attStmt, authData: s.bytes() });
  // Otherwise a faulty statement of a known format would be written as one of an unknown format.
  const otherFormat = s.transform(s.text(), {
    expected: 'the name of a format',
    test: (fmt) => typeof fmt === 'string' && !Object.hasOwn(known, fmt),
    decode: (fmt) => fmt,
    encode: (fmt) => fmt,
  });
  return s.union([
    ...Object.entries(known).map(([fmt, attStmt]) => object(s.literal(fmt), attStmt)),
    object(otherFormat, s.union([s.record(s.any()), s.array(s.any())])),
  ]);
});

/** Reads the `attestationObject` of a registration. It verifies nothing. */
export function parseAttestationObject(
  bytes: Uint8Array | ArrayBuffer,
  options: Ctap2Options = {},
): AttestationObject {
  const strict = isStrict('parseAttestationObject', options);
  const { fmt, attStmt, authData } = attestations(strict).decode(bytes);
  return { fmt, attStmt, authData: attestedData(authData, strict) };
}

function attestedData(bytes: Uint8Array, strict: boolean): AttestationObject['authData'] {
  let data: AuthenticatorData;
  try {
    data = parseAuthenticatorData(bytes, { strict });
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
  if (data.attestedCredential) return data as AttestationObject['authData'];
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

/** Writes an attestation object in canonical form. `authData` is given as bytes, since the statement signs them. */
export function encodeAttestationObject(attestation: {
  fmt: string;
  attStmt: unknown;
  authData: Uint8Array;
}): Uint8Array<ArrayBuffer> {
  return attestations(false).encode(attestation);
}
