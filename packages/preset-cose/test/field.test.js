import { createCodec, decode, encode } from '@cborkit/core';
import {
  cose,
  coseKey,
  coseKeySet,
  coseMessage,
  cwtClaims,
  fromJwk,
  Sign1,
  toJwk,
} from '@cborkit/preset-cose';
import { bind } from '@cborkit/schema';
import { decimalsAsNumbers, standardTags } from '@cborkit/tags';
import { textTags } from '@cborkit/text-tags';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codecWith = (...extensions) => createCodec({ extensions });
const codec = codecWith(cose());
const [one, two] = [fromHex('01'), fromHex('02')];
const codeOf = (action) => thrown(action).code;

describe('a float is no label', () => {
  const codecs = {
    'no extension': createCodec(),
    'cose()': codec,
    'the standard tags': codecWith(standardTags()),
    'boxed floats': createCodec({ floats: 'boxed' }),
    'duplicates allowed': createCodec({ duplicateKeys: 'last' }),
  };
  const messages = [
    'd28446a1f950204101a04040',
    'd284 40 a1f93c0026 4040',
    'd284 40 a2 0126 fa40e00000 00 4040',
  ];

  test.each(Object.keys(codecs))('in a message, with %s', (name) => {
    for (const hex of messages) {
      for (const lenient of [false, true]) {
        const { decode } = bind(coseMessage(Sign1, { lenient }), codecs[name]);
        expect(thrown(() => decode(fromHex(hex)))).toMatchObject({ name: 'InvalidError', code: 'bad-label' });
      }
    }
  });

  test.each([
    ['a key', coseKey(), 'a3 0104 204101 f94700 00', createCodec()],
    ['claims', cwtClaims(), 'a1 f94400 00', createCodec()],
    ['a tag that is read as its content', cwtClaims(), 'a1 d6f94400 00', codecWith(textTags())],
    ['a decimal', cwtClaims(), 'a1 c4820009 00', codecWith(decimalsAsNumbers(), cose())],
  ])('in %s', (_, schema, hex, base) => {
    expect(codeOf(() => bind(schema, base).decode(fromHex(hex)))).toBe('bad-label');
  });
});

describe('lenient reading', () => {
  const readers = (options) => [codecWith(cose(options)).decode, bind(coseMessage(Sign1, options)).decode];

  test.each([
    ['a text kid', 'd28443a10126a104626b3141004100', { kid: fromHex('6b31') }],
    ['a null kid', 'd28443a10126a104f641004100', {}],
    ['a named label in both buckets', 'd28443a10126a1012741004100', {}],
    ['another label in both buckets', 'd28447a2012618214101a11821410241004100', {}],
  ])('takes %s', (_, hex, unprotected) => {
    const bytes = fromHex(hex);
    for (const read of readers({}))
      expect(codeOf(() => read(bytes))).toMatch(/^(tag-content|type-mismatch|duplicate-header)$/);
    for (const read of readers({ lenient: true })) {
      const message = read(bytes);
      expect([message.protected.alg, message.unprotected]).toEqual([-7, unprotected]);
      expect(decode(message.toBeSigned())[1]).toEqual(decode(bytes).value[0]);
      expect(codec.decode(codec.encode(message))).toEqual(message);
    }
  });

  test('takes a message with no tag', () => {
    const { decode } = bind(coseMessage(Sign1, { lenient: true }));
    expect(decode(fromHex('8447a2012618214101a11821410141004100')).protected.x5chain).toEqual([one]);
  });

  test('cannot be slipped into a strict codec', () => {
    expect(thrown(() => codec.extend({ extensions: cose({ lenient: true }) })).name).toBe('ConfigError');
    expect(
      codec.extend({ extensions: cose({ lenient: false }) }).decode(fromHex('d28440a04040')),
    ).toBeInstanceOf(Sign1);
  });
});

describe('typed parameters', () => {
  const headers = {
    typ: 'application/cwt',
    x5chain: [one],
    x5bag: [one, two],
    x5t: { hashAlg: -16, hashValue: two },
  };
  const others = new Map().set(16, headers.typ).set(32, [one, two]).set(33, one).set(34, [-16, two]);
  const send = (fields) => codec.encode(new Sign1({ payload: one, signature: two, ...fields }));

  test.each(['protected', 'unprotected'])('that are %s are in others too', (bucket) => {
    const bytes = send({ [bucket]: headers });
    expect(bytes).toEqual(send({ [bucket]: { others } }));
    const message = codec.decode(bytes);
    const { typ, x5chain, x5bag, x5t } = message[bucket];
    expect([{ typ, x5chain, x5bag, x5t }, message[bucket].others]).toEqual([headers, others]);
    expect(codec.encode(message)).toEqual(bytes);
  });

  test('can be changed, and are checked', () => {
    const message = codec.decode(send({ unprotected: headers }));
    message.unprotected.x5chain = [two, one];
    expect(codec.decode(codec.encode(message)).unprotected.others.get(33)).toEqual([two, one]);
    expect(codeOf(() => send({ unprotected: { x5chain: [] } }))).toBe('bad-header');
    expect(codeOf(() => send({ unprotected: { x5chain: [two], others } }))).toBe('duplicate-key');
    const { unprotected } = codec.decode(fromHex('d284 40 a1182101 4040'));
    expect([unprotected.others.get(33), codeOf(() => unprotected.x5chain)]).toEqual([1, 'bad-header']);
  });

  test('include cnf', () => {
    const claims = bind(cwtClaims());
    const cnf = { key: { kty: 4, k: one }, kid: two };
    const bytes = claims.encode({ cnf });
    expect(toHex(bytes)).toBe('a108a201a20104204101034102');
    expect([claims.decode(bytes).cnf, claims.decode(bytes).others]).toEqual([cnf, decode(bytes)]);
  });
});

describe('a key set', () => {
  const sets = bind(coseKeySet());
  const [key, keyHex] = [{ kty: 4, k: one }, 'a20104204101'];

  test('leaves out the keys that are malformed', () => {
    expect(sets.decode(fromHex(`86 00 a0 a10102 ${keyHex} a201040104 a1011863`))).toEqual([key, { kty: 99 }]);
    expect(toHex(sets.encode([key]))).toBe(`81${keyHex}`);
  });

  test.each([
    ['80', 'bad-key'],
    ['81a0', 'bad-key'],
    [`82${keyHex}a2`, 'truncated'],
    [`82a100ff${keyHex}`, 'bad-head'],
    [`9f${'a0'.repeat(257)}${keyHex}ff`, 'max-bad-keys'],
  ])('is refused (%#)', (hex, code) => expect(codeOf(() => sets.decode(fromHex(hex)))).toBe(code));
});

describe('a JWK', () => {
  const coordinate = new Uint8Array(32).fill(1);
  const ec = toJwk({ kty: 2, crv: 1, x: coordinate, y: coordinate });

  test('has RSA integers without leading zeros', () => {
    expect(toJwk(bind(coseKey()).decode(fromHex('a30103204300c0012143010001')))).toEqual({
      kty: 'RSA',
      n: 'wAE',
      e: 'AQAB',
    });
  });

  test('has a short coordinate padded, and a long one refused', () => {
    expect(toHex(fromJwk({ ...ec, x: 'AQ' }).x)).toBe(`${'00'.repeat(31)}01`);
    expect(codeOf(() => fromJwk({ ...ec, x: `${ec.x}BAQE` }))).toBe('bad-jwk');
  });

  test.each([[[]], [['verify']]])('keeps its operations %j', (key_ops) => {
    const keys = bind(coseKey());
    expect(toJwk(keys.decode(keys.encode(fromJwk({ ...ec, key_ops })))).key_ops).toEqual(key_ops);
  });

  test.each([
    [-9, 1],
    [-7, 1],
    [-51, 2],
    [-52, 3],
    [-47, 8],
  ])('brings algorithm %i back', (alg, crv) => {
    const jwk = JSON.parse(JSON.stringify(toJwk({ kty: 2, alg, crv, x: coordinate, y: coordinate })));
    expect(fromJwk(jwk)).toMatchObject({ alg, crv });
  });
});

test.each([
  { encodeBytesAs: 'base64' },
  { encodeBytesAs: 'base16', stringsAsBytes: true, keysAsBytes: false },
])('textTags(%j) leaves messages, keys and claims valid', (options) => {
  const tagging = codecWith(textTags(options), cose());
  const unprotected = { kid: one, contentType: 'a/b', x5chain: [one, two] };
  const message = new Sign1({ protected: { alg: -7, iv: two }, unprotected, payload: one, signature: two });
  expect(tagging.encode(message)).toEqual(codec.encode(message));
  const key = { kty: 2, crv: 1, x: one, y: two, kid: one };
  for (const [schema, value] of [
    [coseKey(), key],
    [cwtClaims(), { iss: 'a', aud: ['b'], cti: one, cnf: { key } }],
  ]) {
    expect(bind(schema, tagging).encode(value)).toEqual(bind(schema).encode(value));
  }
  expect(tagging.encode(one)).not.toEqual(encode(one));
});
