import { createCodec, encode, Tagged } from '@cborkit/core';
import {
  ctap2,
  encodeAttestationObject,
  encodeAuthenticatorData,
  hasFormat,
  parseAttestationObject,
  parseAuthenticatorData,
} from '@cborkit/preset-webauthn';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const strict = { strict: true };
const [hash, aaguid, x] = ['11'.repeat(32), '22'.repeat(16), '33'.repeat(32)];
const keyHex = `a4 0101 0327 2006 215820${x}`;
const publicKey = { kty: 1, alg: -8, crv: 6, x: fromHex(x) };
const credProtect = 'a1 6b6372656450726f74656374 02';
const dataOf = (flags, rest = '') => fromHex(`${hash} ${flags} fffffffe ${rest}`);
const registration = (key = keyHex, flags = '41') => dataOf(flags, `${aaguid} 0002 abcd ${key}`);

describe('ctap2()', () => {
  const tolerant = createCodec({ extensions: [ctap2()] });
  const canonical = createCodec({ extensions: [ctap2(strict)] });

  test('orders keys by major type, then length, then bytes', () => {
    const keys = [true, [1000], [0, 0], 'aa', 'b', -1, 256, 24];
    const bytes = tolerant.encode(new Map(keys.map((key) => [key, 0])));
    expect([...canonical.decode(bytes).keys()]).toEqual([24, 256, -1, 'b', 'aa', [0, 0], [1000], true]);
  });

  test.each(['a2 2000 181800', '1801', '780161', '9fff', '5f4101ff'])('reads %s unless strict', (hex) => {
    expect(() => tolerant.decode(fromHex(hex))).not.toThrow();
    expect(thrown(() => canonical.decode(fromHex(hex))).name).toBe('UnacceptableItemError');
  });

  test('takes a float of any width', () => {
    expect(canonical.decode(fromHex('fb3ff8000000000000'))).toBe(1.5);
  });

  test('nests four levels when strict', () => {
    expect(canonical.decode(canonical.encode([[[[1]]]]))).toEqual([[[[1]]]]);
    expect(thrown(() => canonical.decode(tolerant.encode([[[[[]]]]]))).code).toBe('max-depth');
    expect(thrown(() => canonical.encode([[[[[]]]]])).code).toBe('max-depth');
  });

  test('never takes tags or duplicate keys', () => {
    expect(thrown(() => tolerant.decode(fromHex('c100'))).code).toBe('refused-tag');
    expect(thrown(() => tolerant.encode(new Tagged(1, 0))).code).toBe('refused-tag');
    expect(thrown(() => tolerant.decode(fromHex('a2 0100 180100'))).code).toBe('duplicate-key');
    expect(thrown(() => ctap2({ strikt: true })).code).toBe('unknown-option');
  });
});

describe('authenticator data', () => {
  test.each([
    ['01', 'userPresent'],
    ['04', 'userVerified'],
    ['08', 'backupEligible'],
    ['10', 'backedUp'],
  ])('of an assertion with flags %s', (bits, name) => {
    const bytes = dataOf(bits);
    const flags = {
      userPresent: false,
      userVerified: false,
      backupEligible: false,
      backedUp: false,
      [name]: true,
    };
    const fields = { rpIdHash: fromHex(hash), flags, signCount: 2 ** 32 - 2 };
    expect(parseAuthenticatorData(bytes.buffer)).toStrictEqual({ bytes, ...fields });
    expect(encodeAuthenticatorData({ ...fields, flags: { [name]: true } })).toEqual(bytes);
  });

  test('has extensions with no credential, and reserved flags', () => {
    expect(parseAuthenticatorData(dataOf('a3', credProtect)).extensions).toEqual({ credProtect: 2 });
  });

  const full = registration(keyHex + credProtect, 'c1');

  test('ends the key where the extensions start', () => {
    const data = parseAuthenticatorData(full);
    expect(data.attestedCredential).toStrictEqual({
      aaguid: fromHex(aaguid),
      credentialId: fromHex('abcd'),
      publicKey,
      publicKeyBytes: fromHex(keyHex),
    });
    expect(data.extensions).toEqual({ credProtect: 2 });
    expect(encodeAuthenticatorData(data)).toEqual(full);
  });

  test('shares no bytes with a Buffer that it was read from', () => {
    const buffer = Buffer.from(full);
    const data = parseAuthenticatorData(buffer);
    buffer.fill(0);
    expect(data).toStrictEqual(parseAuthenticatorData(full));
  });

  test('is truncated when cut at any byte', () => {
    for (let length = 0; length < full.length; length++) {
      expect(thrown(() => parseAuthenticatorData(full.subarray(0, length))).name).toBe('TruncatedError');
    }
  });

  test.each([`a4 2006 215820${x} 0101 0327`, `bf 0101 0327 2006 21590020${x} ff`])(
    'keeps the bytes of the key %s, unless strict',
    (hex) => {
      const bytes = registration(hex + credProtect, 'c1');
      const { attestedCredential, extensions } = parseAuthenticatorData(bytes);
      expect(attestedCredential).toMatchObject({ publicKey, publicKeyBytes: fromHex(hex) });
      expect(extensions).toEqual({ credProtect: 2 });
      expect(thrown(() => parseAuthenticatorData(bytes, strict)).name).toBe('UnacceptableItemError');
    },
  );

  test.each(['a3', 'a4'])('mends the Ed25519 key of Firefox 117 with the head %s, unless strict', (head) => {
    const hex = `${head} 01634f4b50 0327 206745643235353139 219820${'1833'.repeat(32)}`;
    const bytes = registration(hex + credProtect, 'c1');
    expect(parseAuthenticatorData(bytes)).toMatchObject({
      bytes,
      attestedCredential: { publicKey, publicKeyBytes: fromHex(keyHex) },
      extensions: { credProtect: 2 },
    });
    if (head === 'a3') expect(thrown(() => parseAuthenticatorData(bytes, strict)).code).toBe('type-mismatch');
    else expect(parseAuthenticatorData(bytes, strict).attestedCredential.publicKey.kty).toBe('OKP');
  });

  const inKey = ['attestedCredential', 'publicKey'];
  test.each([
    ['unannounced extensions', dataOf('01', credProtect), { code: 'trailing-bytes', offset: 37 }],
    ['extensions that are no map', dataOf('81', '80'), { code: 'type-mismatch', path: ['extensions'] }],
    ['a long credential ID', dataOf('41', `${aaguid} 0400`), { code: 'bad-credential-id', offset: 53 }],
    ['a key with no alg', registration('a3 0101 2006 214100'), { code: 'bad-key', offset: 57, path: inKey }],
    ['a key with no x', registration('a3 0101 0327 2006'), { code: 'bad-key', offset: 57, path: inKey }],
    ['a key with two algs', registration(`a5 0326 ${keyHex.slice(2)}`), { code: 'duplicate-key' }],
    ['text', 'AAAA', { code: 'not-bytes' }],
    ['nothing', undefined, { code: 'not-bytes' }],
  ])('is refused with %s', (_, bytes, error) => {
    expect(thrown(() => parseAuthenticatorData(bytes))).toMatchObject(error);
  });

  const credential = { aaguid: fromHex(aaguid), credentialId: fromHex('abcd'), publicKey };
  test.each([
    { rpIdHash: new Uint8Array(31) },
    { signCount: 2 ** 32 },
    { signCount: -1 },
    { flags: { up: true } },
    { flags: undefined },
    { extensions: new Map() },
    { attestedCredential: { ...credential, aaguid: 'a' } },
    { attestedCredential: { ...credential, credentialId: new Uint8Array(1024) } },
    { attestedCredential: { ...credential, publicKey: { ...publicKey, alg: undefined } } },
  ])('is not written with wrong fields (%#)', (change) => {
    const fields = { ...parseAuthenticatorData(full), ...change };
    expect(thrown(() => encodeAuthenticatorData(fields)).name).toBe('EncodeError');
  });
});

describe('an attestation object', () => {
  const authData = registration();
  const sig = fromHex('01');

  test('may come in any order and with unknown fields, and is written in canonical form', () => {
    const bytes = encode({ authData, epAtt: true, attStmt: { sig, alg: -8, more: 1 }, fmt: 'packed' });
    const attestation = parseAttestationObject(bytes);
    expect(attestation.attStmt).toStrictEqual({ sig, alg: -8 });
    expect([hasFormat(attestation, 'packed'), hasFormat(attestation, 'tpm')]).toEqual([true, false]);
    expect(thrown(() => parseAttestationObject(bytes, strict)).code).toBe('key-order');
    expect(toHex(encodeAttestationObject({ ...attestation, authData }))).toBe(
      toHex(encode({ fmt: 'packed', attStmt: { alg: -8, sig }, authData })),
    );
  });

  test.each([
    ['compound', [{ fmt: 'apple', attStmt: { x5c: [sig] } }]],
    ['constructor', { sig: 'of any type' }],
  ])('of the format %s keeps its statement', (fmt, attStmt) => {
    expect(parseAttestationObject(encodeAttestationObject({ fmt, attStmt, authData })).attStmt).toEqual(
      attStmt,
    );
  });

  test.each([
    ['packed', { alg: -7 }, ['attStmt', 'sig']],
    ['packed', { alg: -7, sig, x5c: [] }, ['attStmt', 'x5c']],
    ['fido-u2f', { sig, x5c: [sig, sig] }, ['attStmt', 'x5c']],
    ['none', null, ['attStmt']],
  ])('of the format %s is refused both ways with %j', (fmt, attStmt, path) => {
    const object = { fmt, attStmt, authData };
    expect(thrown(() => parseAttestationObject(encode(object)))).toMatchObject({
      name: 'TypeMismatchError',
      path,
    });
    expect(thrown(() => encodeAttestationObject(object))).toMatchObject({ name: 'EncodeError', path });
  });

  test.each([
    [authData.subarray(0, 40), 'bad-authenticator-data', ['authData', 'attestedCredential', 'aaguid']],
    [registration('a1 0101'), 'bad-key', ['authData', 'attestedCredential', 'publicKey']],
    [dataOf('01'), 'no-credential', ['authData']],
  ])('with faulty authenticator data is invalid, never truncated (%#)', (authData, code, path) => {
    const bytes = encode({ fmt: 'none', attStmt: {}, authData });
    expect(thrown(() => parseAttestationObject(bytes))).toMatchObject({ name: 'InvalidError', code, path });
  });
});

test.each(['f94700', 'f98000', 'fa40e00000'])(
  'the float %s does not pass for a label of the key',
  (label) => {
    const key = `a5 0101 0327 2006 215820${x} ${label} 00`;
    expect(thrown(() => parseAuthenticatorData(registration(key))).code).toBe('key-type');
  },
);
