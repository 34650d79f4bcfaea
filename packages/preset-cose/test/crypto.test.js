import * as node from 'node:crypto';
import { CborError, createCodec, decode, encode, Tagged } from '@cborkit/core';
import { cose, coseKey, Encrypt0, fromJwk, Mac, Mac0, Sign, Sign1 } from '@cborkit/preset-cose';
import {
  CoseError,
  decrypt,
  encrypt,
  sign,
  signCwt,
  thumbprint,
  verify,
  verifyCwt,
  verifySignature,
} from '@cborkit/preset-cose/crypto';
import { bind } from '@cborkit/schema';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { fromHex, toHex } from '#test/bytes';

const { subtle } = crypto;
const codec = createCodec({ extensions: cose() });
const payload = fromHex('c0ffee');
const es256 = { algorithms: [-7] };
const codeOf = (promise) =>
  promise.then(
    () => 'accepted',
    (error) => (error instanceof CborError ? error.code : error),
  );

function pairOf(type, options) {
  const pair = node.generateKeyPairSync(type, options);
  return {
    ...pair,
    secret: pair.privateKey.export({ format: 'jwk' }),
    jwk: pair.publicKey.export({ format: 'jwk' }),
  };
}
const [p256, other, p384, p521, k256] = ['P-256', 'P-256', 'P-384', 'P-521', 'secp256k1'].map((namedCurve) =>
  pairOf('ec', { namedCurve }),
);
const [ed25519, rsa] = [pairOf('ed25519'), pairOf('rsa', { modulusLength: 2048 })];
const secretOf = (length) => ({ kty: 4, k: new Uint8Array(length).fill(7) });
const raw = { dsaEncoding: 'ieee-p1363' };
const pss = {
  padding: node.constants.RSA_PKCS1_PSS_PADDING,
  saltLength: node.constants.RSA_PSS_SALTLEN_DIGEST,
};
const signed = await sign(payload, p256.secret, { alg: -7 });

afterEach(() => vi.unstubAllGlobals());

test.each([
  [-7, p256, 'SHA-256', raw, 'ECDSA'],
  [-9, p256, 'SHA-256', raw, 'ECDSA'],
  [-35, p384, 'SHA-384', raw, 'ECDSA'],
  [-51, p384, 'SHA-384', raw, 'ECDSA'],
  [-36, p521, 'SHA-512', raw, 'ECDSA'],
  [-52, p521, 'SHA-512', raw, 'ECDSA'],
  [-8, ed25519, undefined, {}, 'Ed25519'],
  [-19, ed25519, undefined, {}, 'Ed25519'],
  [-37, rsa, 'SHA-256', pss, 'RSA-PSS'],
  [-38, rsa, 'SHA-384', pss, 'RSA-PSS'],
  [-39, rsa, 'SHA-512', pss, 'RSA-PSS'],
  [-257, rsa, 'SHA-256', {}, 'RSASSA-PKCS1-v1_5'],
  [-258, rsa, 'SHA-384', {}, 'RSASSA-PKCS1-v1_5'],
  [-259, rsa, 'SHA-512', {}, 'RSASSA-PKCS1-v1_5'],
])('algorithm %i agrees with OpenSSL, with a key in each form', async (alg, pair, hash, settings, name) => {
  const formsOf = async (jwk, usage) => {
    const key = await subtle.importKey('jwk', jwk, { name, hash, namedCurve: jwk.crv }, true, [usage]);
    return [jwk, fromJwk(jwk), key, await subtle.exportKey('jwk', key)];
  };
  for (const key of await formsOf(pair.secret, 'sign')) {
    const message = codec.decode(await sign(payload, key, { alg }));
    expect(
      node.verify(hash, message.toBeSigned(), { key: pair.publicKey, ...settings }, message.signature),
    ).toBe(true);
  }
  const message = new Sign1({ protected: { alg }, payload });
  message.signature = node.sign(hash, message.toBeSigned(), { key: pair.privateKey, ...settings });
  for (const key of await formsOf(pair.jwk, 'verify')) {
    expect(await verify(message, key, { algorithms: [alg] })).toEqual(payload);
  }
});

test.each([
  ['a Sign1', () => signed, p256.jwk, verify],
  ['a Sign', () => sign(payload, [{ key: p256.secret, alg: -7 }]), p256.jwk, verify],
  ['a Mac0', () => sign(payload, secretOf(32), { alg: 5 }), secretOf(32), verify],
  ['a Mac0 with a short tag', () => sign(payload, secretOf(32), { alg: 4 }), secretOf(32), verify],
  ['an Encrypt0', () => encrypt(payload, secretOf(16), { alg: 1 }), secretOf(16), decrypt],
])('%s with any one bit changed, or cut short, is refused', async (_, make, key, open) => {
  const bytes = await make();
  const options = { algorithms: [-7, 4, 5, 1] };
  expect(await open(bytes, key, options)).toEqual(payload);
  for (let bit = 0; bit < bytes.length * 8; bit++) {
    const changed = bytes.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte));
    await expect(open(changed, key, options), `bit ${bit}`).rejects.toBeInstanceOf(CborError);
  }
  await expect(open(bytes.subarray(0, -1), key, options)).rejects.toBeInstanceOf(CborError);
});

test.each([4, 5])('a MAC of algorithm %i must be whole', async (alg) => {
  const message = codec.decode(await sign(payload, secretOf(32), { alg }));
  for (const tag of [new Uint8Array(), message.tag.slice(0, -1), Uint8Array.of(...message.tag, 0)]) {
    expect(await codeOf(verify(new Mac0({ ...message, tag }), secretOf(32), { algorithms: [alg] }))).toBe(
      'bad-signature',
    );
  }
});

describe('the caller lists the algorithms', () => {
  test.each([undefined, {}, { algorithms: [] }, { algorithms: -7 }])('and %j is no list', async (options) => {
    await expect(verify(signed, p256.jwk, options)).rejects.toMatchObject({ name: 'ConfigError' });
  });

  test('and no other is accepted', async () => {
    const error = await verify(signed, p256.jwk, { algorithms: [-9, '-7'] }).catch((error) => error);
    expect(error).toBeInstanceOf(CoseError);
    expect(error).toMatchObject({ name: 'CoseError', code: 'algorithm-not-allowed' });
    expect(await codeOf(verify(new Sign1({ payload, signature: payload }), p256.jwk, es256))).toBe(
      'algorithm-not-allowed',
    );
  });

  test('and a MAC does not pass for a signature, nor the reverse', async () => {
    const options = { algorithms: [-7, 5] };
    const forged = new Sign1({ protected: { alg: 5 }, payload });
    forged.signature = node.createHmac('sha256', secretOf(32).k).update(forged.toBeSigned()).digest();
    expect(await codeOf(verify(forged, secretOf(32), options))).toBe('wrong-algorithm');
    expect(await codeOf(verify(Uint8Array.of(0xd1, ...signed.subarray(1)), p256.jwk, options))).toBe(
      'wrong-algorithm',
    );
    expect(await codeOf(verifySignature({ alg: 5, data: payload, signature: payload }, secretOf(32)))).toBe(
      'wrong-algorithm',
    );
  });
});

describe('the key', async () => {
  const imported = (jwk, algorithm, usage = 'verify') =>
    subtle.importKey('jwk', jwk, algorithm, false, [usage]);
  const hmac = (hash) => subtle.importKey('raw', secretOf(32).k, { name: 'HMAC', hash }, false, ['verify']);
  const weak = pairOf('rsa', { modulusLength: 1024 }).jwk;

  test.each([
    ['of another type', -7, ed25519.jwk],
    ['that is public, for a MAC', 5, p256.jwk],
    ['on another curve', -9, p384.jwk],
    ['on secp256k1', -7, k256.jwk],
    ['for key agreement', -8, pairOf('x25519').jwk],
    ['that names another algorithm', -37, { ...rsa.jwk, alg: 'RS256' }],
    ['for whole MACs', 4, { ...secretOf(32), alg: 5 }],
    ['for signing only', -7, { ...p256.secret, key_ops: ['sign'] }],
    ['for nothing', -7, { ...p256.jwk, key_ops: [] }],
    ['for encryption', -37, { ...rsa.jwk, use: 'enc' }],
    ['for signatures, for a MAC', 5, { ...secretOf(32), keyOps: [2] }],
    ['that is a short secret', 5, secretOf(15)],
    ['of 1,024 bits', -257, weak],
    ['with the exponent 1', -257, { ...rsa.jwk, e: 'AQ' }],
    ['in WebCrypto, of 1,024 bits', -37, await imported(weak, { name: 'RSA-PSS', hash: 'SHA-256' })],
    ['in WebCrypto, with another hash', -37, await imported(rsa.jwk, { name: 'RSA-PSS', hash: 'SHA-1' })],
    [
      'in WebCrypto, with another padding',
      -257,
      await imported(rsa.jwk, { name: 'RSA-PSS', hash: 'SHA-256' }),
    ],
    ['in WebCrypto, on another curve', -9, await imported(p384.jwk, { name: 'ECDSA', namedCurve: 'P-384' })],
    [
      'in WebCrypto, and private',
      -7,
      await imported(p256.secret, { name: 'ECDSA', namedCurve: 'P-256' }, 'sign'),
    ],
    ['in WebCrypto, for another MAC', 5, await hmac('SHA-512')],
    ['in WebCrypto, a secret for EdDSA', -8, await hmac('SHA-256')],
  ])('%s does not suit', async (_, alg, key) => {
    const message = new (alg > 0 ? Mac0 : Sign1)({
      protected: { alg },
      payload,
      signature: payload,
      tag: payload,
    });
    expect(await codeOf(verify(message, key, { algorithms: [alg] }))).toBe('key-mismatch');
  });

  test.each([payload, 'secret', {}, { ...p256.jwk, y: other.jwk.y }, { kty: 2, crv: 1, x: 'a', y: 'b' }])(
    '%j is no key',
    async (key) => {
      expect(await codeOf(verify(signed, key, es256))).toMatch(/^(bad-key|no-jwk-form)$/);
    },
  );

  test('may be a COSE key that was decoded with no schema', async () => {
    const map = decode(bind(coseKey()).encode(fromJwk(p256.jwk)));
    expect(await verify(signed, map, es256)).toEqual(payload);
    expect(await codeOf(verify(signed, map.set(3, -8), es256))).toBe('key-mismatch');
  });

  test('must be private to sign', async () => {
    expect(await codeOf(sign(payload, p256.jwk, { alg: -7 }))).toBe('key-mismatch');
  });

  test.each([
    [-7, p256],
    [-35, p384],
    [-36, p521],
    [-8, ed25519],
  ])('may be d alone, for algorithm %i', async (alg, pair) => {
    const { kty, crv, d } = fromJwk(pair.secret);
    expect(
      await verify(await sign(payload, { kty, crv, d }, { alg }), pair.jwk, { algorithms: [alg] }),
    ).toEqual(payload);
    expect(await thumbprint({ kty, crv, d })).toEqual(await thumbprint(pair.jwk));
  });

  test('may be a compressed point', async () => {
    const key = fromJwk(p256.jwk);
    const isOdd = !!(key.y[31] & 1);
    expect(await verify(signed, { ...key, y: isOdd }, es256)).toEqual(payload);
    expect(await codeOf(verify(signed, { ...key, y: !isOdd }, es256))).toBe('bad-signature');
    expect(await thumbprint({ ...key, y: isOdd })).toEqual(await thumbprint(key));
  });

  test('is chosen from a set by its kid, or by a function', async () => {
    const kid = new TextEncoder().encode('b');
    const bytes = await sign(payload, p256.secret, { alg: -7, unprotected: { kid } });
    const keys = [
      { kty: 'new', kid: 'b' },
      { ...other.jwk, kid: 'a' },
      { ...rsa.jwk, kid: 'b' },
      { ...p256.jwk, kid: 'b' },
    ];
    for (const source of [keys, { keys }, keys.slice(1).map((key) => fromJwk(key)), async () => keys]) {
      expect(await verify(bytes, source, es256)).toEqual(payload);
      expect(await verify(signed, source, es256)).toEqual(payload);
    }
    expect(await codeOf(verify(bytes, [{ ...p256.jwk, kid: 'a' }], es256))).toBe('no-key');
    const find = vi.fn();
    expect(await codeOf(verify(bytes, find, es256))).toBe('no-key');
    expect(find.mock.calls).toEqual([[{ alg: -7, kid }]]);
    const cause = new Error('offline');
    await expect(verify(bytes, () => Promise.reject(cause), es256)).rejects.toMatchObject({
      code: 'hook-failed',
      cause,
    });
  });

  test('has the thumbprint of RFC 9679 section 6, in each form', async () => {
    const x = fromHex('65eda5a12577c2bae829437fe338701a10aaa375e1bb5b5de108de439c08551d');
    const y = fromHex('1e52ed75701163f7f9e40ddf9f341b3dc9ba860af7e0ca7ca7e9eecd0084d19c');
    const cryptoKey = await subtle.importKey(
      'raw',
      Uint8Array.of(4, ...x, ...y),
      { name: 'ECDSA', namedCurve: 'P-256' },
      true,
      ['verify'],
    );
    for (const key of [
      { kty: 2, crv: 1, x, y, kid: payload, alg: -7 },
      cryptoKey,
      await subtle.exportKey('jwk', cryptoKey),
    ]) {
      expect(toHex(await thumbprint(key))).toBe(
        '496bd8afadf307e5b08c64b0421bf9dc01528a344a43bda88fadd1669da253ec',
      );
    }
    const { n, e } = fromJwk(rsa.jwk);
    const expected = node.hash(
      'sha384',
      encode(
        new Map([
          [1, 3],
          [-1, n],
          [-2, e],
        ]),
      ),
    );
    expect(toHex(await thumbprint(rsa.secret, { hash: 'SHA-384' }))).toBe(expected);
    expect(await codeOf(thumbprint({ kty: 99 }))).toBe('bad-key');
  });
});

test('a critical label must be understood, in the message and in its signer', async () => {
  const critical = { crit: [99], others: new Map([[99, 1]]) };
  const signer = { key: p256.secret, alg: -7 };
  for (const bytes of [
    await sign(payload, p256.secret, { alg: -7, protected: critical }),
    await sign(payload, [signer], { protected: critical }),
    await sign(payload, [{ ...signer, protected: critical }]),
  ]) {
    expect(await codeOf(verify(bytes, p256.jwk, { ...es256, crit: ['99'] }))).toBe('unknown-crit');
    expect(await verify(bytes, p256.jwk, { ...es256, crit: [99] })).toEqual(payload);
  }
  const sealed = await encrypt(payload, secretOf(16), { alg: 1, protected: critical });
  expect(await codeOf(decrypt(sealed, secretOf(16), { algorithms: [1] }))).toBe('unknown-crit');
});

test('typ counts only where it is protected', async () => {
  const options = { ...es256, typ: 'application/cwt' };
  const typed = (bucket, headers) => sign(payload, p256.secret, { alg: -7, [bucket]: headers });
  expect(
    await verify(await typed('protected', { typ: 'Application/CWT', crit: [16] }), p256.jwk, options),
  ).toEqual(payload);
  for (const bytes of [
    signed,
    await typed('unprotected', { typ: options.typ }),
    await typed('protected', { typ: 61 }),
  ]) {
    expect(await codeOf(verify(bytes, p256.jwk, options))).toBe('wrong-typ');
  }
});

test('a detached payload and external data are covered', async () => {
  const externalAad = fromHex('01');
  const bytes = await sign(payload, p256.secret, { alg: -7, detached: true, externalAad });
  const given = { ...es256, detachedPayload: payload, externalAad };
  expect(codec.decode(bytes).payload).toBeNull();
  expect(await verify(bytes, p256.jwk, given)).toEqual(payload);
  expect(await codeOf(verify(bytes, p256.jwk, { ...given, externalAad: undefined }))).toBe('bad-signature');
  expect(await codeOf(verify(bytes, p256.jwk, { ...given, detachedPayload: externalAad }))).toBe(
    'bad-signature',
  );
  expect(await codeOf(verify(bytes, p256.jwk, es256))).toBe('bad-input');
  expect(await codeOf(verify(signed, p256.jwk, given))).toBe('bad-input');
  expect(await codeOf(verify(bytes, p256.jwk, { ...given, externalAAD: externalAad }))).toBe(
    'unknown-option',
  );
});

test('what is returned is what was verified, though the message changes meanwhile', async () => {
  const message = codec.decode(signed);
  const pending = verify(message, p256.jwk, es256);
  message.payload.fill(0);
  expect(await pending).toEqual(payload);
  expect(await verify(await sign(new Uint8Array(), p256.secret, { alg: -7 }), p256.jwk, es256)).toHaveLength(
    0,
  );
});

test('a message needs no tag, and may have that of a token', async () => {
  const options = { algorithms: [-7, 5] };
  for (const [key, verifier, alg] of [
    [p256.secret, p256.jwk, -7],
    [secretOf(32), secretOf(32), 5],
    [[{ key: p256.secret, alg: -7 }], p256.jwk],
  ]) {
    const bare = await sign(payload, key, { alg, untagged: true });
    expect(bare[0]).toBe(0x84);
    expect(await verify(bare, verifier, options)).toEqual(payload);
    const marked = Uint8Array.of(0xd8, 61, ...bare);
    expect(await codeOf(verify(marked, verifier, options))).toBe('type-mismatch');
    expect(await verify(marked, verifier, { ...options, lenient: true })).toEqual(payload);
  }
  expect(await verify(codec.encode(new Tagged(61, codec.decode(signed))), p256.jwk, es256)).toEqual(payload);
  for (const message of [null, 'd284', { ...codec.decode(signed) }, new Encrypt0({})]) {
    expect(await codeOf(verify(message, p256.jwk, es256))).toBe('wrong-message');
  }
});

test('a Sign passes with the key of any one signer, and has a limit on them', async () => {
  const bytes = await sign(payload, [
    { key: p256.secret, alg: -7 },
    { key: ed25519.secret, alg: -8 },
  ]);
  const options = { algorithms: [-7, -8] };
  expect(await verify(bytes, p256.jwk, options)).toEqual(payload);
  expect(await verify(bytes, ed25519.jwk, options)).toEqual(payload);
  expect(await codeOf(verify(bytes, other.jwk, options))).toBe('bad-signature');
  expect(await codeOf(verify(new Sign({ payload }), p256.jwk, options))).toBe('bad-signature');
  const crowded = new Sign({ payload, signatures: Array(17).fill(codec.decode(bytes).signatures[0]) });
  await expect(verify(crowded, p256.jwk, options)).rejects.toMatchObject({
    name: 'LimitError',
    code: 'max-signers',
  });
  expect(await verify(crowded, p256.jwk, { ...options, maxSigners: 17 })).toEqual(payload);
});

test('a Mac finds its key by the kid of a direct recipient', async () => {
  const [kid, key] = [fromHex('01'), secretOf(32)];
  const recipients = [{ protected: {}, unprotected: { alg: -6, kid }, ciphertext: new Uint8Array() }];
  const message = new Mac({ protected: { alg: 5 }, payload, recipients });
  message.tag = node.createHmac('sha256', key.k).update(message.toBeMaced()).digest();
  const check = (keys) => codeOf(verify(codec.encode(message), keys, { algorithms: [5] }));
  expect([await check([{ ...key, kid }]), await check([{ ...key, kid: payload }])]).toEqual([
    'accepted',
    'no-key',
  ]);
});

test('the headers of a message have tight limits, and its payload has none', async () => {
  const large = new Uint8Array(20e6);
  const options = { algorithms: [5] };
  expect((await verify(await sign(large, secretOf(32), { alg: 5 }), secretOf(32), options)).length).toBe(
    large.length,
  );
  const crowded = await sign(payload, secretOf(32), {
    alg: 5,
    protected: { others: new Map([[99, Array(20_000).fill(0)]]) },
  });
  expect(await codeOf(verify(crowded, secretOf(32), options))).toBe('max-items');
  expect(await verify(codec.decode(crowded), secretOf(32), options)).toEqual(payload);
});

describe('an algorithm that the runtime lacks', () => {
  const signer = { sign: (data) => node.sign('sha256', data, { key: k256.privateKey, ...raw }) };
  const verifier = {
    verify: (data, signature) => node.verify('sha256', data, { key: k256.publicKey, ...raw }, signature),
  };
  const options = { algorithms: [-47] };

  test('is a clear error', async () => {
    expect(await codeOf(sign(payload, k256.secret, { alg: -47 }))).toBe('unsupported-algorithm');
    expect(await codeOf(sign(payload, p256.secret, { alg: -1000 }))).toBe('unsupported-algorithm');
    vi.stubGlobal('crypto', undefined);
    expect(await codeOf(verify(signed, p256.jwk, es256))).toBe('unsupported-algorithm');
  });

  test("works with the caller's own signer and verifier, and no WebCrypto", async () => {
    vi.stubGlobal('crypto', undefined);
    const bytes = await sign(payload, signer, { alg: -47 });
    expect(await verify(bytes, verifier, options)).toEqual(payload);
    expect(await codeOf(verify(bytes, verifier, es256))).toBe('algorithm-not-allowed');
    expect(await codeOf(verify(bytes, { verify: () => 'invalid' }, options))).toBe('bad-signature');
  });

  test('takes no DER from a signer', async () => {
    const der = { sign: (data) => node.sign('sha256', data, k256.privateKey) };
    expect(await codeOf(sign(payload, der, { alg: -47 }))).toBe('hook-failed');
  });
});

describe('encryption', () => {
  const key = secretOf(32);
  const options = { algorithms: [3] };

  test('takes a new IV each time, and agrees with OpenSSL', async () => {
    const externalAad = fromHex('01');
    const [first, second] = await Promise.all(
      [0, 1].map(async () => codec.decode(await encrypt(payload, key, { alg: 3, externalAad }))),
    );
    expect(first.unprotected.iv).not.toEqual(second.unprotected.iv);
    const decipher = node.createDecipheriv('aes-256-gcm', key.k, first.unprotected.iv);
    decipher.setAAD(first.additionalData({ externalAad })).setAuthTag(first.ciphertext.subarray(-16));
    expect(toHex(Buffer.concat([decipher.update(first.ciphertext.subarray(0, -16)), decipher.final()]))).toBe(
      'c0ffee',
    );
    expect(await codeOf(decrypt(first, key, options))).toBe('bad-ciphertext');
  });

  test('may leave the ciphertext out', async () => {
    const { message, ciphertext } = await encrypt(payload, key, { alg: 3, detached: true });
    expect(await decrypt(message, key, { ...options, detachedCiphertext: ciphertext })).toEqual(payload);
    expect(await codeOf(decrypt(message, key, options))).toBe('bad-input');
  });

  test("joins a partial IV to the key's", async () => {
    const based = { ...key, baseIv: fromHex('ff'.repeat(12)) };
    const partial = await encrypt(payload, based, { alg: 3, unprotected: { partialIv: fromHex('0102') } });
    const whole = await encrypt(payload, key, {
      alg: 3,
      unprotected: { iv: fromHex(`${'ff'.repeat(10)}fefd`) },
    });
    expect(codec.decode(partial).ciphertext).toEqual(codec.decode(whole).ciphertext);
    expect(await decrypt(partial, based, options)).toEqual(payload);
    expect(await codeOf(decrypt(partial, key, options))).toBe('bad-iv');
  });

  test('refuses an IV or a key of the wrong size', async () => {
    expect(await codeOf(encrypt(payload, key, { alg: 3, unprotected: { iv: payload } }))).toBe('bad-iv');
    const short = await subtle.generateKey({ name: 'AES-GCM', length: 128 }, false, ['encrypt']);
    for (const wrong of [secretOf(16), short])
      expect(await codeOf(encrypt(payload, wrong, { alg: 3 }))).toBe('key-mismatch');
  });
});

describe('a token', () => {
  const claims = { iss: 'i', sub: 's', aud: ['a', 'b'], iat: 90, nbf: 100, exp: 200 };
  const at = (seconds) => ({ currentDate: new Date(seconds * 1000) });
  const check = async (given, options) =>
    verifyCwt(await signCwt(given, p256.secret, { alg: -7 }), p256.jwk, { ...es256, ...at(150), ...options });

  test('gives its claims and protected headers', async () => {
    expect(
      await check(claims, { issuer: ['h', 'i'], audience: 'b', subject: 's', requiredClaims: ['exp', 5] }),
    ).toEqual({
      claims,
      protectedHeaders: { alg: -7, bytes: fromHex('a10126') },
    });
  });

  test.each([
    [claims, at(100), 'accepted'],
    [claims, at(99.999), 'not-yet-valid'],
    [claims, at(199.999), 'accepted'],
    [claims, at(200), 'expired'],
    [claims, { currentDate: undefined }, 'expired'],
    [claims, { ...at(204), clockTolerance: 5 }, 'accepted'],
    [claims, { ...at(95), clockTolerance: 5 }, 'accepted'],
    [{ exp: 0 }, {}, 'expired'],
    [{ iat: 151 }, {}, 'not-yet-valid'],
    [claims, { maxTokenAge: 60 }, 'accepted'],
    [claims, { maxTokenAge: 59 }, 'expired'],
    [claims, { issuer: 'ii' }, 'wrong-claim'],
    [claims, { issuer: '' }, 'wrong-claim'],
    [claims, { subject: 'i' }, 'wrong-claim'],
    [claims, { audience: ['c'] }, 'wrong-claim'],
    [{ aud: 'abc' }, { audience: 'b' }, 'wrong-claim'],
    [{}, { audience: 'a' }, 'missing-claim'],
    [{}, { maxTokenAge: 1 }, 'missing-claim'],
    [claims, { requiredClaims: ['cnf'] }, 'missing-claim'],
    [{ cnf: { kid: payload } }, { requiredClaims: ['cnf', 8] }, 'accepted'],
    [claims, { requiredClaims: [-260] }, 'missing-claim'],
    [claims, at(Number.NaN), 'invalid-option'],
    [claims, { clockTolerance: Number.NaN }, 'invalid-option'],
    [claims, { aud: 'c' }, 'unknown-option'],
  ])('with %j under %j: %s', async (given, options, code) => {
    expect(await codeOf(check(given, options))).toBe(code);
  });

  test('is verified before its claims are read', async () => {
    expect(await codeOf(verifyCwt(signed, other.jwk, es256))).toBe('bad-signature');
  });
});

test('a polluted prototype adds no option, header or key', async () => {
  const critical = await sign(payload, p256.secret, {
    alg: -7,
    protected: { crit: [99], others: new Map([[99, 1]]) },
  });
  const pollution = {
    algorithms: [-7],
    crit: [99],
    verify: () => true,
    keys: [p256.jwk],
    detached: true,
    kid: payload,
  };
  Object.assign(Object.prototype, pollution);
  let codes;
  try {
    codes = [
      await codeOf(verify(signed, p256.jwk, {})),
      await codeOf(verify(critical, p256.jwk, es256)),
      await codeOf(verify(signed, other.jwk, es256)),
      await codeOf(verify(await sign(payload, p256.secret, { alg: -7 }), [p256.jwk], es256)),
    ];
  } finally {
    for (const name of Object.keys(pollution)) delete Object.prototype[name];
  }
  expect(codes).toEqual(['invalid-option', 'unknown-crit', 'bad-signature', 'accepted']);
});
