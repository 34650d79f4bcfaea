import { coseKey, fromJwk, toJwk } from '@cborkit/preset-cose';
import { bind } from '@cborkit/schema';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const keys = bind(coseKey());
const [a, b] = [fromHex('0a'), fromHex('0b')];
const rsa = { modulusLength: 1024, publicExponent: Uint8Array.of(1, 0, 1), hash: 'SHA-256' };

test.each([
  ['a3 0101 2006 21410a', { kty: 1, crv: 6, x: a }],
  ['a5 0102 0326 2001 21410a 22410b', { kty: 2, alg: -7, crv: 1, x: a, y: b }],
  ['a4 0102 2001 21410a 22f4', { kty: 2, crv: 1, x: a, y: false }],
  ['a3 0102 2001 23410a', { kty: 2, crv: 1, d: a }],
  [
    'a9 0103 204101 214102 224103 234104 244105 254106 264107 274108',
    {
      kty: 3,
      ...Object.fromEntries('n e d p q dp dq qi'.split(' ').map((name, at) => [name, Uint8Array.of(at + 1)])),
    },
  ],
  ['a5 0104 02410a 04810a 05410b 20410a', { kty: 4, kid: a, keyOps: [10], baseIv: b, k: a }],
  ['a3 0107 03382f 20410a', { kty: 7, alg: -48, pub: a }],
  ['a2 011863 2001', { kty: 99, others: new Map([[-1, 1]]) }],
  ['a1 016132', { kty: '2' }],
])('%s is a key', (hex, key) => {
  expect(keys.decode(fromHex(hex))).toStrictEqual(key);
  expect(toHex(keys.encode(key))).toBe(hex.replaceAll(' ', ''));
});

test('the key type may come last', () => {
  expect(keys.decode(fromHex('a2 20410a 0104'))).toEqual({ kty: 4, k: a });
});

test.each([
  ['a1 20410a', { k: a }, 'missing-field'],
  ['a3 0102 2001 21410a', { kty: 2, crv: 1, x: a }, 'bad-key'],
  ['a3 0101 2001 21410a', { kty: 1, crv: 1, x: a }, 'bad-key'],
  ['a1 0104', { kty: 4 }, 'bad-key'],
  ['a2 0107 20410a', { kty: 7, pub: a }, 'bad-key'],
  ['a2 0104 206161', { kty: 4, k: 'a' }, 'type-mismatch'],
  ['a3 0104 0480 20410a', { kty: 4, keyOps: [], k: a }, 'type-mismatch'],
])('%s is refused both ways', (hex, key, code) => {
  expect(thrown(() => keys.decode(fromHex(hex))).code).toBe(code);
  expect(thrown(() => keys.encode(key)).name).toBe('EncodeError');
});

test.each([
  [{ name: 'ECDSA', namedCurve: 'P-256' }, ['sign', 'verify']],
  [{ name: 'ECDSA', namedCurve: 'P-384' }, ['sign', 'verify']],
  [{ name: 'ECDH', namedCurve: 'P-521' }, ['deriveBits']],
  [{ name: 'Ed25519' }, ['sign', 'verify']],
  [{ name: 'X25519' }, ['deriveKey']],
  [{ name: 'RSASSA-PKCS1-v1_5', ...rsa }, ['sign', 'verify']],
  [{ name: 'RSA-PSS', ...rsa }, ['sign', 'verify']],
  [{ name: 'RSA-OAEP', ...rsa }, ['encrypt', 'decrypt']],
  [{ name: 'HMAC', hash: 'SHA-384' }, ['sign', 'verify']],
  [{ name: 'AES-GCM', length: 256 }, ['encrypt']],
  [{ name: 'AES-KW', length: 128 }, ['wrapKey', 'unwrapKey']],
])('a WebCrypto key for %o goes through CBOR and back', async (algorithm, usages) => {
  const { subtle } = crypto;
  const made = await subtle.generateKey(algorithm, true, usages);
  for (const key of made.publicKey ? [made.publicKey, made.privateKey] : [made]) {
    const jwk = await subtle.exportKey('jwk', key);
    const back = toJwk(keys.decode(keys.encode(fromJwk(jwk))));
    expect({ ext: true, key_ops: [], ...back }).toEqual(jwk);
    expect((await subtle.importKey('jwk', back, algorithm, false, key.usages)).type).toBe(key.type);
  }
});

test('a symmetric key signs with the MAC operations', () => {
  expect(fromJwk({ kty: 'oct', k: 'Cg', key_ops: ['sign', 'verify'] }).keyOps).toEqual([9, 10]);
  expect(fromJwk({ kty: 'OKP', crv: 'Ed448', x: 'Cg', key_ops: ['verify'] }).keyOps).toEqual([2]);
});

test('an algorithm that fixes its curve has a JWK name too', () => {
  const jwk = toJwk({ kty: 2, alg: -9, crv: 1, x: a, y: b });
  expect([jwk.alg, fromJwk(jwk).alg]).toEqual(['ES256', -9]);
  expect(toJwk({ kty: 1, alg: -53, crv: 7, x: a }).alg).toBe('Ed448');
});

test('a kid is UTF-8 or base64url', () => {
  expect(toJwk({ kty: 4, k: a, kid: fromHex('c3a9') }).kid).toBe('é');
  expect(fromJwk({ kty: 'oct', k: 'Cg', kid: 'é' }).kid).toEqual(fromHex('c3a9'));
  const key = { kty: 4, k: a, kid: fromHex('ff') };
  expect(fromJwk(toJwk(key, { kid: 'base64url' }), { kid: 'base64url' })).toEqual(key);
});

test('a short coordinate gets its leading zeros', () => {
  expect(fromJwk(toJwk({ kty: 2, crv: 1, x: a, y: b })).x).toEqual(fromHex(`${'00'.repeat(31)}0a`));
});

test.each([
  undefined,
  { kty: 99 },
  { kty: 2, crv: 99, x: a, y: b },
  { kty: 2, crv: 1, x: a, y: true },
  { kty: 3, n: a, e: b, others: new Map([[-9, []]]) },
  { kty: 4, k: a, alg: 4 },
  { kty: 4, k: a, keyOps: [11] },
  { kty: 4, k: a, kid: fromHex('ff') },
])('%o has no JWK', (key) => {
  expect(thrown(() => toJwk(key))).toMatchObject({ name: 'EncodeError', code: 'no-jwk-form' });
});

test.each([
  [null, 'bad-jwk'],
  [{ kty: 'EC', crv: 'P-1', x: 'Cg', y: 'Cg' }, 'bad-jwk'],
  [{ kty: 'EC', crv: 'Ed25519', x: 'Cg', y: 'Cg' }, 'bad-key'],
  [{ kty: 'RSA', n: 'Cg' }, 'bad-key'],
  [{ kty: 'RSA', n: 'Cg', e: 'Cg', oth: [] }, 'bad-jwk'],
  [{ kty: 'oct', k: 'C+' }, 'bad-jwk'],
  [{ kty: 'oct', k: 1 }, 'bad-jwk'],
  [{ kty: 'oct', k: 'Cg', kid: 1 }, 'bad-jwk'],
  [{ kty: 'oct', k: 'Cg', alg: 'constructor' }, 'bad-jwk'],
  [{ kty: 'oct', k: 'Cg', key_ops: 'sign' }, 'bad-jwk'],
  [{ kty: 'oct', k: 'Cg', key_ops: ['dance'] }, 'bad-jwk'],
])('the JWK %j is refused', (jwk, code) => {
  expect(thrown(() => fromJwk(jwk))).toMatchObject({ name: 'InvalidError', code });
});
