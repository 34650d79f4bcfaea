import * as node from 'node:crypto';
import { createCodec, decode, encode, untrustedLimits } from '@cborkit/core';
import { fromJwk, toJwk } from '@cborkit/preset-cose';
import {
  ctap2,
  encodeAttestationObject,
  encodeAuthenticatorData,
  hasFormat,
  isStatementOf,
  parseAttestationObject,
  parseAuthenticatorData,
  verifyAssertionSignature,
} from '@cborkit/preset-webauthn';
import { standardTags } from '@cborkit/tags';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const filled = (length, byte = 0x33) => new Uint8Array(length).fill(byte);
const keyOf = (entries) =>
  toHex(encode(new Map(Object.entries(entries).map(([label, value]) => [Number(label), value]))));
const ec2 = { 1: 2, 3: -7, '-1': 1, '-2': filled(32), '-3': filled(32) };
const okp = { 1: 1, 3: -8, '-1': 6, '-2': filled(32) };
const rsa = { 1: 3, 3: -257, '-1': filled(256, 0xc1), '-2': fromHex('010001') };
const dataOf = (flags, rest = '') => fromHex(`${'11'.repeat(32)} ${flags} 00000001 ${rest}`);
const credentialOf = (key = keyOf(ec2), aaguid = '22'.repeat(16)) => `${aaguid} 0002 abcd ${key}`;
const registration = (key) => dataOf('41', credentialOf(key));

describe('a credential key', () => {
  test.each([
    ['that is symmetric', 'a301040305204101'],
    ['that is symmetric, with a signature algorithm', keyOf({ 1: 4, 3: -7, '-1': filled(32) })],
    ['with only d', keyOf({ 1: 2, 3: -7, '-1': 1, '-4': filled(32) })],
    ['with d as well', keyOf({ ...okp, '-4': filled(32) })],
    ['with a prime', keyOf({ ...rsa, '-4': filled(128) })],
    ['with empty coordinates', keyOf({ ...ec2, '-2': filled(0), '-3': filled(0) })],
    ['with a long coordinate', keyOf({ ...ec2, '-3': filled(33) })],
    ['with a compressed point', keyOf({ ...ec2, '-3': true })],
    ['on P-384 for ES256', keyOf({ ...ec2, '-1': 2, '-2': filled(48), '-3': filled(48) })],
    ['on P-256 for ES384', keyOf({ ...ec2, 3: -35 })],
    ['on P-256 for ES256K', keyOf({ ...ec2, 3: -47 })],
    ['on an unknown curve', keyOf({ ...ec2, '-1': 99 })],
    ['on Ed448 for EdDSA', keyOf({ ...okp, '-1': 7, '-2': filled(57) })],
    ['on X25519', keyOf({ ...okp, 3: -70000, '-1': 4 })],
    ['that is a short Ed25519 key', keyOf({ ...okp, '-2': filled(31) })],
    ['of the wrong type', keyOf({ ...ec2, 3: -257 })],
    ['of an unknown type, with a known algorithm', keyOf({ 1: 'EC2', 3: -7 })],
    ['for key agreement', keyOf({ ...ec2, 3: -25 })],
    ['for encryption', keyOf({ ...rsa, 3: -41 })],
    ['of 1,024 bits', keyOf({ ...rsa, '-1': filled(128) })],
    ['of 1,024 bits after zeros', keyOf({ ...rsa, '-1': filled(256, 0).fill(1, 128) })],
    ['with an empty exponent', keyOf({ ...rsa, '-2': filled(0) })],
    ['with an even exponent', keyOf({ ...rsa, '-2': fromHex('010000') })],
    ['that is a short ML-DSA key', keyOf({ 1: 7, 3: -49, '-1': filled(1312) })],
  ])('%s is refused', (_, key) => {
    expect(thrown(() => parseAuthenticatorData(registration(key)))).toMatchObject({
      name: 'InvalidError',
      code: 'bad-key',
      offset: 57,
      path: ['attestedCredential', 'publicKey'],
    });
  });

  test.each([
    ['on secp256k1', { ...ec2, 3: -47, '-1': 8 }],
    ['for ESP256', { ...ec2, 3: -9 }],
    ['for Ed448', { ...okp, 3: -53, '-1': 7, '-2': filled(57) }],
    ['for RS1, with a zero before its modulus', { ...rsa, 3: -65535, '-1': filled(257, 0xc1).fill(0, 0, 1) }],
    ['of a type and algorithm that came later', { 1: 99, 3: -70000 }],
  ])('%s is read', (_, key) => {
    expect(parseAuthenticatorData(registration(keyOf(key))).attestedCredential.publicKey.alg).toBe(key[3]);
  });

  test('has a short coordinate padded, and keeps its bytes', () => {
    const key = keyOf({ ...ec2, '-2': filled(31) });
    const { publicKey, publicKeyBytes } = parseAuthenticatorData(registration(key)).attestedCredential;
    expect(toHex(publicKey.x)).toBe(`00${'33'.repeat(31)}`);
    expect(toHex(publicKeyBytes)).toBe(key);
  });

  test('that is none is not written', () => {
    const data = parseAuthenticatorData(registration());
    data.attestedCredential.publicKey = { kty: 4, alg: 5, k: filled(32) };
    expect(thrown(() => encodeAuthenticatorData(data))).toMatchObject({
      name: 'EncodeError',
      code: 'bad-key',
    });
  });
});

describe('App Attest', () => {
  const dialect = { dialect: 'app-attest' };
  const extensions = { apple_bundle_version_01: '1', apple_validation_category_01: fromHex('03000000') };
  const map = toHex(encode(extensions));

  test.each([
    ['40', '', undefined, undefined],
    ['40', map, undefined, extensions],
    ['c0', map, undefined, extensions],
    ['00', map, undefined, extensions],
    ['40', credentialOf() + map, 'abcd', extensions],
    ['40', credentialOf(undefined, 'a0'.repeat(16)) + map, 'abcd', extensions],
  ])('has flags %s that say too little (%#)', (flags, rest, id, expected) => {
    const bytes = dataOf(flags, rest);
    const data = parseAuthenticatorData(bytes, dialect);
    expect([data.attestedCredential?.credentialId, data.extensions]).toEqual([id && fromHex(id), expected]);
    expect(data).toMatchObject({ bytes, signCount: 1 });
    expect(() => parseAuthenticatorData(bytes)).toThrow();
  });

  test.each([`${map}00`, map.slice(0, -2), `${credentialOf()}80`, `${credentialOf()}${map}${map}`, '22'])(
    'takes nothing else after the fixed fields (%#)',
    (rest) =>
      expect(thrown(() => parseAuthenticatorData(dataOf('40', rest), dialect)).code).toMatch(/^[a-z-]+$/),
  );

  test('has a typed statement', () => {
    const attStmt = { x5c: [filled(1)], receipt: filled(2) };
    const bytes = encode({ fmt: 'apple-appattest', attStmt, authData: dataOf('40', credentialOf() + map) });
    expect(parseAttestationObject(bytes, dialect)).toMatchObject({ attStmt, authData: { extensions } });
  });
});

describe('a compound statement', () => {
  const packed = { fmt: 'packed', attStmt: { alg: -7, sig: filled(1), x5c: [filled(2)] } };
  const later = { fmt: 'later', attStmt: { a: 1 } };
  const objectOf = (attStmt, fmt = 'compound') => ({ fmt, attStmt, authData: registration() });

  test.each([true, false])('is typed, with strict %s', (strict) => {
    const attestation = parseAttestationObject(encodeAttestationObject(objectOf([packed, later])), {
      strict,
    });
    expect(hasFormat(attestation, 'compound')).toBe(true);
    expect(attestation.attStmt).toEqual([packed, later]);
    expect(attestation.attStmt.map((part) => isStatementOf(part, 'packed'))).toEqual([true, false]);
  });

  test.each([
    [[]],
    [{}],
    [[packed, { fmt: 'packed', attStmt: { alg: -7 } }]],
    [[packed, { fmt: 'compound', attStmt: [packed, packed] }]],
  ])('is refused both ways as %j', (attStmt) => {
    expect(thrown(() => parseAttestationObject(encode(objectOf(attStmt)))).name).toBe('TypeMismatchError');
    expect(thrown(() => encodeAttestationObject(objectOf(attStmt))).name).toBe('EncodeError');
  });

  test('gives no part more depth than it would have alone', () => {
    const deep = { a: [[[1]]] };
    for (const object of [objectOf(deep, 'later'), objectOf([packed, { fmt: 'later', attStmt: deep }])]) {
      expect(
        thrown(() => parseAttestationObject(encodeAttestationObject(object), { strict: true })).code,
      ).toBe('max-depth');
    }
  });
});

describe('the parsers take limits', () => {
  const authData = dataOf('c1', credentialOf() + toHex(encode({ a: [[Array(500).fill('text')]] })));
  const object = encodeAttestationObject({ fmt: 'none', attStmt: {}, authData });

  test.each([
    [{ maxDepth: 3 }, 'max-depth'],
    [{ maxDepth: 3, strict: true }, 'max-depth'],
    [{ maxArrayLength: 499 }, 'max-array-length'],
    [{ maxMapSize: 4 }, 'max-map-size'],
    [{ maxStringSize: 31 }, 'max-string-size'],
    [{ maxItems: 100 }, 'max-items'],
    [{ maxMemory: 5000 }, 'max-memory'],
  ])('such as %j', (limits, code) => {
    expect(thrown(() => parseAuthenticatorData(authData, limits))).toMatchObject({
      name: 'LimitError',
      code,
    });
    expect(thrown(() => parseAttestationObject(object, limits))).toMatchObject({ name: 'LimitError', code });
  });

  test('and count the statement and the data as one', () => {
    const parse = (attStmt, data) =>
      parseAttestationObject(encode({ fmt: 'later', attStmt, authData: data }), { maxMemory: 50_000 });
    const large = { a: Array(500).fill('text') };
    expect([parse(large, registration()).fmt, parse({}, authData).fmt]).toEqual(['later', 'later']);
    expect(thrown(() => parse(large, authData)).code).toBe('max-memory');
  });

  test.each([true, false])('such as untrustedLimits, with strict %s', (strict) => {
    expect(parseAttestationObject(object, { ...untrustedLimits, strict })).toEqual(
      parseAttestationObject(object),
    );
  });

  test.each([{ maxDepth: -1 }, { maxDepth: '3' }, { maps: 'map' }, { dialect: 'apple' }, null])(
    'but not %j',
    (options) => {
      expect(thrown(() => parseAuthenticatorData(authData, options)).name).toBe('ConfigError');
    },
  );
});

describe('ctap2()', () => {
  const strict = createCodec({ extensions: ctap2({ strict: true }) });

  test('may be given twice, and cannot be weakened', () => {
    expect(
      thrown(() => strict.extend({ extensions: ctap2({ strict: true }) }).decode(fromHex('1801'))).code,
    ).toBe('long-head');
    for (const more of [{ extensions: ctap2() }, { maxDepth: 5 }, { duplicateKeys: 'last' }]) {
      expect(thrown(() => strict.extend(more)).name).toBe('ConfigError');
    }
  });

  test('writes a Map as a plain map beside the standard tags', () => {
    expect(toHex(createCodec({ extensions: [standardTags(), ctap2()] }).encode(new Map([['a', 1]])))).toBe(
      'a1616101',
    );
  });
});

describe("an assertion's signature", () => {
  const authenticatorData = dataOf('05');
  const clientDataJSON = Buffer.from('{"type":"webauthn.get"}');
  const sha256 = (bytes) => node.createHash('sha256').update(bytes).digest();
  const signedData = Buffer.concat([authenticatorData, sha256(clientDataJSON)]);
  const codeOf = (...given) =>
    verifyAssertionSignature(...given).then(
      () => 'valid',
      ({ code }) => code,
    );

  function authenticator(alg, type, options) {
    const { privateKey, publicKey } = node.generateKeyPairSync(type, options);
    const key = { ...fromJwk(publicKey.export({ format: 'jwk' })), alg };
    const attestedCredential = { aaguid: filled(16), credentialId: filled(2), publicKey: key };
    const data = encodeAuthenticatorData({
      rpIdHash: filled(32),
      flags: {},
      signCount: 0,
      attestedCredential,
    });
    return { privateKey, key, stored: parseAuthenticatorData(data).attestedCredential.publicKeyBytes };
  }
  const p256 = authenticator(-7, 'ec', { namedCurve: 'P-256' });

  test.each([
    [-7, 'sha256', 'ec', { namedCurve: 'P-256' }],
    [-35, 'sha384', 'ec', { namedCurve: 'P-384' }],
    [-36, 'sha512', 'ec', { namedCurve: 'P-521' }],
    [-8, null, 'ed25519'],
    [-257, 'sha256', 'rsa', { modulusLength: 2048 }],
  ])('of algorithm %i verifies', async (alg, hash, type, options) => {
    const { privateKey, key, stored } = authenticator(alg, type, options);
    const assertion = {
      authenticatorData,
      clientDataJSON,
      signature: node.sign(hash, signedData, privateKey),
    };
    for (const form of [stored, stored.slice().buffer, decode(stored), key, toJwk(key)]) {
      expect(await verifyAssertionSignature(assertion, form)).toEqual(
        parseAuthenticatorData(authenticatorData),
      );
    }
    expect(await codeOf({ ...assertion, authenticatorData: dataOf('01') }, stored)).toBe('bad-signature');
    expect(await codeOf({ ...assertion, clientDataJSON: Buffer.from('{}') }, stored)).toBe('bad-signature');
    expect(await codeOf({ ...assertion, signature: filled(0) }, stored)).toBe('bad-signature');
  });

  test('verifies when r or s is short, and only in DER', async () => {
    let der;
    do der = node.sign('sha256', signedData, p256.privateKey);
    while (der[3] !== 31);
    const outcome = (...bytes) =>
      codeOf({ authenticatorData, clientDataJSON, signature: Uint8Array.from(bytes) }, p256.stored);
    const [, length, ...body] = der;
    expect(await outcome(...der)).toBe('valid');
    expect(await outcome(...der, 0)).toBe('bad-signature');
    expect(await outcome(0x30, length + 1, ...body, 0)).toBe('bad-signature');
    expect(await outcome(0x30, 0x81, length, ...body)).toBe('bad-signature');
    expect(await outcome(0x30, length + 1, 2, 32, 0, ...body.slice(2))).toBe('bad-signature');
    expect(
      await outcome(...node.sign('sha256', signedData, { key: p256.privateKey, dsaEncoding: 'ieee-p1363' })),
    ).toBe('bad-signature');
    for (let end = 0; end < der.length; end++)
      expect(await outcome(...der.subarray(0, end))).toBe('bad-signature');
  });

  test('takes a CryptoKey with alg, and neither a secret nor text', async () => {
    const assertion = {
      authenticatorData,
      clientDataJSON,
      signature: node.sign('sha256', signedData, p256.privateKey),
    };
    const key = await crypto.subtle.importKey(
      'jwk',
      toJwk(p256.key),
      { name: 'ECDSA', namedCurve: 'P-256' },
      false,
      ['verify'],
    );
    expect(await codeOf(assertion, key, { alg: -7 })).toBe('valid');
    expect(await codeOf(assertion, key)).toBe('bad-key');
    expect(await codeOf(assertion, { kty: 4, alg: 5, k: filled(32) })).toBe('wrong-algorithm');
    expect(await codeOf({ ...assertion, clientDataJSON: '{}' }, p256.stored)).toBe('not-bytes');
  });

  test('of App Attest is over the hash of the same bytes', async () => {
    const data = dataOf('40');
    const nonce = sha256(Buffer.concat([data, sha256(clientDataJSON)]));
    const assertion = {
      authenticatorData: data,
      clientDataJSON,
      signature: node.sign('sha256', nonce, p256.privateKey),
    };
    expect(await codeOf(assertion, p256.stored, { dialect: 'app-attest' })).toBe('valid');
  });
});
