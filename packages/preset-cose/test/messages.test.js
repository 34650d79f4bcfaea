import { createCodec, decode, Tagged } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { cose, coseMessage, cwtClaims, Encrypt0, Mac0, Sign, Sign1 } from '@cborkit/preset-cose';
import * as s from '@cborkit/schema';
import { dates } from '@cborkit/tags';
import { describe, expect, test, vi } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codec = createCodec({ extensions: [cose()] });
const payload = fromHex('01');
const signature = fromHex('02');
const sign1 = (protectedHex, unprotectedHex = 'a0') =>
  fromHex(`d284 ${protectedHex} ${unprotectedHex} 4101 4102`);
const faultOf = (action) => {
  const { name, code } = thrown(action);
  return `${name} ${code}`;
};

describe('protected headers', () => {
  test('keep bytes that are not in the shortest form', () => {
    const bytes = sign1('49 bf 0441aa 1801 3806 ff');
    const message = codec.decode(bytes);
    expect(message.protected).toStrictEqual({
      alg: -7,
      kid: fromHex('aa'),
      bytes: fromHex('bf0441aa18013806ff'),
    });
    expect(codec.encode(message)).toEqual(bytes);
    expect(codec.encode(new Sign1(structuredClone({ ...message })))).toEqual(bytes);
    expect(decode(message.toBeSigned())[1]).toEqual(message.protected.bytes);
  });

  test.each(['40', '41a0', '42b800'])(
    'that are empty as %s are written back, and signed as no bytes',
    (hex) => {
      const message = codec.decode(sign1(hex));
      expect(codec.encode(message)).toEqual(sign1(hex));
      expect(decode(message.toBeSigned())[1]).toEqual(new Uint8Array());
    },
  );

  test('that are new are sorted, and signed as they are written', () => {
    const others = new Map([
      ['z', 0],
      [-1, 0],
      [0, 0],
    ]);
    const message = new Sign1({ protected: { others, alg: -7 }, payload, signature });
    expect(codec.encode(message)).toEqual(sign1('4a a4 0000 0126 2000 617a00'));
    expect(toHex(decode(message.toBeSigned())[1])).toBe('a4000001262000617a00');
    expect(codec.encode(new Sign1({ payload, signature }))).toEqual(sign1('40'));
  });

  test.each([{ alg: -8 }, { kid: payload }, { others: new Map([[9, 1]]) }, { others: new Map() }])(
    'that were changed by %o are refused until their bytes are removed',
    (change) => {
      const message = codec.decode(sign1('45 a2 0126 0900'));
      Object.assign(message.protected, change);
      expect(faultOf(() => codec.encode(message))).toBe('EncodeError stale-protected');
      expect(faultOf(() => message.toBeSigned())).toBe('EncodeError stale-protected');
      delete message.protected.bytes;
      expect({ others: new Map(), ...codec.decode(codec.encode(message)).protected }).toMatchObject(change);
    },
  );

  test("are read under the codec's extensions, policies and limits", () => {
    const bytes = sign1('44 a109c100');
    const message = codec.extend({ extensions: dates() }).decode(bytes);
    expect(message.protected.others.get(9)).toEqual(new Date(0));
    expect(codec.encode(message)).toEqual(bytes);
    expect(faultOf(() => codec.extend({ maxDepth: 4 }).decode(bytes))).toBe('LimitError max-depth');
    const strict = codec.extend({ extensions: deterministic() });
    expect(thrown(() => strict.decode(sign1('44 a1180126'))).name).toBe('UnacceptableItemError');
  });
});

test.each([
  ['a repeated protected label', sign1('45 a2 0126 0127'), 'InvalidError duplicate-key'],
  ['a repeated unknown label', sign1('40', 'a2 0900 180900'), 'InvalidError duplicate-key'],
  ['a label in both buckets', sign1('43 a10126', 'a1 0127'), 'InvalidError duplicate-header'],
  ['an unknown label in both buckets', sign1('43 a10900', 'a1 0900'), 'InvalidError duplicate-header'],
  ['a byte string as a label', sign1('40', 'a1 4101 00'), 'InvalidError bad-label'],
  ['a float as a label', sign1('40', 'a1 f93c00 26'), 'UnacceptableItemError key-type'],
  ['crit unprotected', sign1('43 a10900', 'a1 02 8109'), 'InvalidError bad-crit'],
  ['crit with an absent label', sign1('44 a1028109', 'a1 0900'), 'InvalidError bad-crit'],
  ['crit with text for an integer', sign1('47 a2 02816139 0900'), 'InvalidError bad-crit'],
  ['an empty crit', sign1('43 a10280'), 'InvalidError tag-content'],
  ['two kinds of IV', sign1('43 a10540', 'a1 0640'), 'InvalidError two-ivs'],
  ['text as kid', sign1('40', 'a1 046161'), 'InvalidError tag-content'],
  ['protected headers that are no map', sign1('41 01'), 'InvalidError tag-content'],
  ['protected headers that are not wrapped', sign1('a0'), 'InvalidError tag-content'],
  ['bytes after the protected map', sign1('42 a000'), 'InvalidError bad-embedded'],
  ['a protected map that is cut off', sign1('41 a1'), 'InvalidError bad-embedded'],
  ['a fifth element', fromHex('d285 40 a0 40 40 40'), 'InvalidError tag-content'],
  ['no signers', fromHex('d862 84 40 a0 40 80'), 'InvalidError tag-content'],
  ['no recipients', fromHex('d860 84 40 a0 40 80'), 'InvalidError tag-content'],
  ['a token with no message tag', fromHex('d83d 84 40 a0 40 40'), 'InvalidError tag-content'],
  ['a token in a token', fromHex('d83d d83d d284 40 a0 40 40'), 'InvalidError tag-content'],
  ['endless recipients', fromHex(`d860 84 40a040 ${'81 84 40a040'.repeat(5000)}`), 'LimitError max-depth'],
])('reading refuses %s', (_, bytes, fault) => {
  expect(faultOf(() => codec.decode(bytes))).toBe(fault);
});

test.each([
  [{ payload }, 'missing-field'],
  [{ payload, signature, signatur: signature }, 'unknown-field'],
  [{ payload: 'text', signature }, 'type-mismatch'],
  [{ payload, signature, unprotected: { kidd: payload } }, 'unknown-field'],
  [{ payload, signature, unprotected: { others: new Map([[1.5, 0]]) } }, 'bad-label'],
  [{ payload, signature, protected: { alg: 1 }, unprotected: { alg: 1 } }, 'duplicate-header'],
  [{ payload, signature, protected: { algorithm: 1 } }, 'unknown-field'],
  [{ payload, signature, protected: new Map([[1, -7]]) }, 'type-mismatch'],
  [{ payload, signature, unprotected: new Map([[1, -7]]) }, 'type-mismatch'],
])('writing refuses %o', (fields, code) => {
  expect(faultOf(() => codec.encode(new Sign1(fields)))).toBe(`EncodeError ${code}`);
});

test('a message from another copy of the package is written', async () => {
  vi.resetModules();
  const other = await import('@cborkit/preset-cose');
  expect(other.Sign1).not.toBe(Sign1);
  expect(codec.encode(new other.Sign1({ payload, signature }))).toEqual(sign1('40'));
});

test('a codec cannot allow duplicate labels', () => {
  expect(faultOf(() => codec.extend({ duplicateKeys: 'last' }))).toBe('ConfigError conflict');
});

describe('tags', () => {
  const body = '8440a041014102';
  const message = new Sign1({ protected: { bytes: new Uint8Array() }, payload, signature });

  test.each([
    ['optional', [body, `d2${body}`, `d83dd2${body}`], `d2${body}`],
    ['required', [`d2${body}`, `d83dd2${body}`], `d2${body}`],
    ['absent', [body], body],
  ])('that are %s', (tag, accepted, written) => {
    for (const bound of [s.bind(coseMessage(Sign1, { tag })), s.bind(coseMessage(Sign1, { tag }), codec)]) {
      expect(toHex(bound.encode(message))).toBe(written);
      for (const hex of [body, `d2${body}`, `d83dd2${body}`, `d1${body}`, `d83d${body}`]) {
        if (accepted.includes(hex)) expect(bound.decode(fromHex(hex))).toStrictEqual(message);
        else expect(thrown(() => bound.decode(fromHex(hex))).name).toBe('TypeMismatchError');
      }
    }
  });

  test('mark a token', () => {
    expect(codec.decode(codec.encode(new Tagged(61, message)))).toStrictEqual(message);
  });

  test('are not given to another kind of message', () => {
    const mac = new Mac0({ payload, tag: signature });
    expect(thrown(() => s.bind(coseMessage(Sign1)).encode(mac)).name).toBe('EncodeError');
    expect(thrown(() => coseMessage(Date)).name).toBe('ConfigError');
  });
});

describe('the structures to authenticate', () => {
  const attached = new Sign1({ payload });
  const detached = new Sign1({ payload: null, signature });

  test('take a detached payload in place of the attached one', () => {
    expect(detached.toBeSigned({ detachedPayload: payload })).toEqual(attached.toBeSigned());
    expect(codec.decode(codec.encode(detached)).payload).toBeNull();
    expect(decode(new Sign1({ payload: new Uint8Array() }).toBeSigned())[3]).toHaveLength(0);
  });

  test.each([
    ['no payload', () => detached.toBeSigned()],
    ['two payloads', () => attached.toBeSigned({ detachedPayload: payload })],
    ['text as data', () => attached.toBeSigned({ externalAad: 'a' })],
    ['a misspelt input', () => attached.toBeSigned({ externalAAD: payload })],
    ['bare bytes as input', () => attached.toBeSigned(new ArrayBuffer(1))],
    ['no signer', () => new Sign({ payload }).toBeSigned({ externalAad: payload })],
    ['a payload for a cipher', () => new Encrypt0({}).additionalData({ detachedPayload: payload })],
  ])('refuse %s', (_, action) => {
    expect(faultOf(action)).toBe('EncodeError bad-input');
  });
});

describe('CWT claims', () => {
  const claims = s.bind(cwtClaims(), codec);

  test('keep a list of audiences and unknown claims', () => {
    const bytes = fromHex('a3 03 816161 390103 01 6178 02');
    const others = new Map([
      [-260, 1],
      ['x', 2],
    ]);
    expect(claims.decode(bytes)).toStrictEqual({ aud: ['a'], others });
    expect(claims.encode({ aud: ['a'], others })).toEqual(bytes);
  });

  test.each([
    ['a1 04 c101', 'TypeMismatchError type-mismatch'],
    ['a1 04 f97e00', 'InvalidError bad-claim'],
    ['a1 05 f9fc00', 'InvalidError bad-claim'],
    ['a1 07 6161', 'TypeMismatchError type-mismatch'],
    ['a1 f6 00', 'InvalidError bad-label'],
  ])('refuse %s', (hex, fault) => {
    expect(faultOf(() => claims.decode(fromHex(hex)))).toBe(fault);
  });
});
