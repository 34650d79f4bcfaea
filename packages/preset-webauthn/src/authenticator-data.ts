import {
  asBytes,
  decoderFor,
  EncodeError,
  InvalidError,
  MalformedError,
  type Reader,
  type ReadItem,
  Writer,
} from '@cborkit/core';
import { blankObject, failAt, Major, mark, nextMajor, rewind, skip } from '@cborkit/core/kit';
import type { CoseKey } from '@cborkit/preset-cose';
import * as s from '@cborkit/schema';
import type { Ctap2Options } from './ctap2.js';
import { encodePublicKey, type PublicKey, readPublicKey } from './public-key.js';
import { type ParseOptions, perSettings, type Settings, settingsOf, underCtap2 } from './settings.js';

/** WebAuthn section 6.5.1. */
export interface AttestedCredential {
  aaguid: Uint8Array;
  credentialId: Uint8Array;
  publicKey: PublicKey;
  /** The COSE key alone, without the extensions that follow it: what a server stores. */
  publicKeyBytes: Uint8Array;
}

/** WebAuthn section 6.1. */
export interface AuthenticatorData {
  /** All of it as received: what signatures cover. */
  bytes: Uint8Array;
  rpIdHash: Uint8Array;
  flags: { userPresent: boolean; userVerified: boolean; backupEligible: boolean; backedUp: boolean };
  signCount: number;
  attestedCredential?: AttestedCredential;
  extensions?: Record<string, unknown>;
}

/** What authenticator data is made from. A flag that is left out is false. */
export interface AuthenticatorFields
  extends Pick<AuthenticatorData, 'rpIdHash' | 'signCount' | 'extensions'> {
  flags: Partial<AuthenticatorData['flags']>;
  attestedCredential?: Pick<AttestedCredential, 'aaguid' | 'credentialId'> & { publicKey: CoseKey };
}

const flagBits = { userPresent: 1, userVerified: 4, backupEligible: 8, backedUp: 16 };
const hasCredential = 64;
const hasExtensions = 128;
const maxCredentialIdLength = 1023;

const extensionOutputs = /* @__PURE__ */ underCtap2(() => s.record(s.any()));

/** Consumes a field of a fixed length, and returns where it starts. */
function take(reader: Reader, name: string, length: number): number {
  reader.start = reader.offset;
  return under(reader, name, () => reader.take(length));
}

function under<Value>(reader: Reader, name: string, read: ReadItem<Value>): Value {
  try {
    return read(reader);
  } catch (error) {
    throw reader.under(name, error);
  }
}

const readBytes = (reader: Reader, name: string, length: number) =>
  reader.slice(take(reader, name, length), reader.offset);

function readCredential(reader: Reader, settings: Settings): AttestedCredential {
  const aaguid = readBytes(reader, 'aaguid', 16);
  const length = reader.view.getUint16(take(reader, 'credentialId', 2));
  if (length > maxCredentialIdLength) {
    reader.fail(InvalidError, 'bad-credential-id', `a credential ID of ${length} bytes is too long`);
  }
  const credentialId = readBytes(reader, 'credentialId', length);
  const [publicKey, publicKeyBytes] = under(reader, 'publicKey', () => readPublicKey(reader, settings));
  return { aaguid, credentialId, publicKey, publicKeyBytes };
}

const isAtEnd = (reader: Reader) => reader.offset === reader.input.length;

/** App Attest sets the credential flag on assertions too, where nothing or one map follows. */
function lacksCredential(reader: Reader): boolean {
  if (isAtEnd(reader)) return true;
  if (nextMajor(reader) !== Major.Map) return false;
  // An AAGUID may start as a map does.
  const before = mark(reader);
  try {
    skip(reader);
    return isAtEnd(reader);
  } catch (error) {
    if (error instanceof MalformedError) return false;
    throw error;
  } finally {
    rewind(reader, before);
  }
}

function readData(reader: Reader, settings: Settings): AuthenticatorData {
  const { isAppAttest } = settings;
  const rpIdHash = readBytes(reader, 'rpIdHash', 32);
  const bits = reader.view.getUint8(take(reader, 'flags', 1));
  const signCount = reader.view.getUint32(take(reader, 'signCount', 4));
  const flags = {
    userPresent: !!(bits & flagBits.userPresent),
    userVerified: !!(bits & flagBits.userVerified),
    backupEligible: !!(bits & flagBits.backupEligible),
    backedUp: !!(bits & flagBits.backedUp),
  };
  const data: AuthenticatorData = { bytes: reader.slice(0, reader.input.length), rpIdHash, flags, signCount };
  if (bits & hasCredential && !(isAppAttest && lacksCredential(reader))) {
    data.attestedCredential = under(reader, 'attestedCredential', () => readCredential(reader, settings));
  }
  if (bits & hasExtensions || (isAppAttest && !isAtEnd(reader))) {
    data.extensions = under(reader, 'extensions', extensionOutputs(settings).read);
  }
  if (!isAtEnd(reader)) {
    failAt(
      reader,
      reader.offset,
      MalformedError,
      'trailing-bytes',
      'bytes follow the fields that the flags announce',
    );
  }
  return data;
}

/** Decodes authenticator data. `spent` is the memory that the object around it took, since both are kept. */
export const authenticatorData = /* @__PURE__ */ perSettings((settings) => {
  let carried = 0;
  const { decode } = decoderFor(settings.config, (reader) => {
    reader.charge(carried);
    return readData(reader, settings);
  });
  return (bytes: Uint8Array | ArrayBuffer, spent = 0) => {
    carried = spent;
    return decode(bytes);
  };
});

/**
 * Reads the authenticator data of a registration or an assertion. It verifies nothing.
 *
 * @param bytes The data, as the client sent it.
 * @param options Strictness, a dialect, and limits.
 * @example
 * const { rpIdHash, flags, signCount } = parseAuthenticatorData(bytes, untrustedLimits);
 */
export function parseAuthenticatorData(
  bytes: Uint8Array | ArrayBuffer,
  options?: ParseOptions,
): AuthenticatorData;
export function parseAuthenticatorData(
  bytes: Uint8Array | ArrayBuffer,
  options?: Ctap2Options,
): AuthenticatorData;
export function parseAuthenticatorData(
  bytes: Uint8Array | ArrayBuffer,
  options?: ParseOptions,
): AuthenticatorData {
  return authenticatorData(settingsOf('parseAuthenticatorData', options))(bytes);
}

function need(condition: unknown, message: string): asserts condition {
  if (!condition) throw new EncodeError(message, { code: 'bad-authenticator-data' });
}

function writeBytes(writer: Writer, name: string, value: unknown, length: number): void {
  const bytes = asBytes(value);
  need(bytes?.length === length, `${name} must be ${length} bytes`);
  writer.raw(bytes);
}

function writeUnsigned(writer: Writer, value: number, length: number): void {
  while (length--) writer.byte((value >>> (length * 8)) & 255);
}

/**
 * Writes authenticator data, with the key and the extensions in canonical form.
 *
 * @param fields What `parseAuthenticatorData` gives. A flag that is left out is false.
 * @example
 * const bytes = encodeAuthenticatorData({ rpIdHash, flags: { userPresent: true }, signCount: 1 });
 */
export function encodeAuthenticatorData(fields: AuthenticatorFields): Uint8Array<ArrayBuffer> {
  need(fields?.flags, 'expected an object with flags');
  const {
    rpIdHash,
    flags,
    signCount,
    attestedCredential: credential,
    extensions,
  }: AuthenticatorFields = Object.assign(blankObject(), fields);
  let bits = (credential ? hasCredential : 0) | (extensions ? hasExtensions : 0);
  for (const [name, isSet] of Object.entries(flags)) {
    need(Object.hasOwn(flagBits, name), `unknown flag ${name}`);
    if (isSet) bits |= flagBits[name as keyof typeof flagBits];
  }
  need(typeof signCount === 'number' && signCount === signCount >>> 0, 'signCount must be a uint32');

  const writer = new Writer(extensionOutputs().config);
  writeBytes(writer, 'rpIdHash', rpIdHash, 32);
  writer.byte(bits);
  writeUnsigned(writer, signCount, 4);
  if (credential) {
    const id = asBytes(credential.credentialId);
    need(
      id && id.length <= maxCredentialIdLength,
      `credentialId must be at most ${maxCredentialIdLength} bytes`,
    );
    writeBytes(writer, 'aaguid', credential.aaguid, 16);
    writeUnsigned(writer, id.length, 2);
    writer.raw(id);
    writer.raw(encodePublicKey(credential.publicKey));
  }
  if (extensions) writer.item(extensions, extensionOutputs().write);
  return writer.finish();
}
