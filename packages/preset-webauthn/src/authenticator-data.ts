import { asBytes, EncodeError, InvalidError, MalformedError, Reader, Writer } from '@cborkit/core';
import type { CoseKey } from '@cborkit/preset-cose';
import * as s from '@cborkit/schema';
import { underCtap2 } from './bound.js';
import { type Ctap2Options, isStrict } from './ctap2.js';
import { encodePublicKey, type PublicKey, readPublicKey } from './public-key.js';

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

function under<Value>(reader: Reader, name: string, read: () => Value): Value {
  reader.start = reader.offset;
  try {
    return read();
  } catch (error) {
    throw reader.under(name, error);
  }
}

const readBytes = (reader: Reader, name: string, length: number) =>
  under(reader, name, () => reader.slice(reader.take(length), reader.offset));

const readUnsigned = (reader: Reader, name: string, length: number) =>
  readBytes(reader, name, length).reduce((sum, byte) => sum * 256 + byte, 0);

function readCredential(reader: Reader, strict: boolean): AttestedCredential {
  const aaguid = readBytes(reader, 'aaguid', 16);
  const length = readUnsigned(reader, 'credentialId', 2);
  if (length > maxCredentialIdLength) {
    reader.fail(InvalidError, 'bad-credential-id', `a credential ID of ${length} bytes is too long`);
  }
  const credentialId = readBytes(reader, 'credentialId', length);
  const [publicKey, publicKeyBytes] = under(reader, 'publicKey', () => readPublicKey(reader, strict));
  return { aaguid, credentialId, publicKey, publicKeyBytes };
}

function readData(reader: Reader, strict: boolean): AuthenticatorData {
  const rpIdHash = readBytes(reader, 'rpIdHash', 32);
  const bits = readUnsigned(reader, 'flags', 1);
  const flags = Object.entries(flagBits).map(([name, bit]) => [name, !!(bits & bit)]);
  const data: AuthenticatorData = {
    bytes: reader.slice(0, reader.input.length),
    rpIdHash,
    flags: Object.fromEntries(flags),
    signCount: readUnsigned(reader, 'signCount', 4),
  };
  if (bits & hasCredential) {
    data.attestedCredential = under(reader, 'attestedCredential', () => readCredential(reader, strict));
  }
  if (bits & hasExtensions) {
    data.extensions = under(reader, 'extensions', () => extensionOutputs(strict).read(reader));
  }
  if (reader.offset < reader.input.length) {
    reader.start = reader.offset;
    reader.fail(MalformedError, 'trailing-bytes', 'bytes follow the fields that the flags announce');
  }
  return data;
}

/** Reads the authenticator data of a registration or an assertion. */
export function parseAuthenticatorData(
  bytes: Uint8Array | ArrayBuffer,
  options: Ctap2Options = {},
): AuthenticatorData {
  const strict = isStrict('parseAuthenticatorData', options);
  const reader = new Reader(extensionOutputs(strict).config, bytes ?? (null as never));
  return reader.item(() => readData(reader, strict));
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

/** Writes authenticator data from its fields, with the key and the extensions in canonical form. */
export function encodeAuthenticatorData(fields: AuthenticatorFields): Uint8Array<ArrayBuffer> {
  need(fields?.flags, 'expected an object with flags');
  const { rpIdHash, flags, signCount, attestedCredential: credential, extensions } = fields;
  let bits = (credential ? hasCredential : 0) | (extensions ? hasExtensions : 0);
  for (const [name, isSet] of Object.entries(flags)) {
    need(Object.hasOwn(flagBits, name), `unknown flag ${name}`);
    if (isSet) bits |= flagBits[name as keyof typeof flagBits];
  }
  need(typeof signCount === 'number' && signCount === signCount >>> 0, 'signCount must be a uint32');

  const writer = new Writer(extensionOutputs(false).config);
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
  if (extensions) writer.item(extensions, extensionOutputs(false).write);
  return writer.finish();
}
