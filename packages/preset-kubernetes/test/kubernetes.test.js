import { runInNewContext } from 'node:vm';
import { createCodec, encode, Simple, Tagged } from '@cborkit/core';
import { kubernetes } from '@cborkit/preset-kubernetes';
import * as s from '@cborkit/schema';
import { Timestamp } from '@cborkit/tags';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codec = createCodec({ extensions: kubernetes() });
const asByteString = (text) => toHex(encode(new TextEncoder().encode(text)));

describe('writing', () => {
  test.each([
    [{ b: [2, 3], a: 1 }, 'a24161014162820203'],
    [{ aa: 'x', b: null }, 'a24162f64261614178'],
    [1.5, 'f93e00'],
    [Uint8Array.of(1, 2), 'd6420102'],
    [-(2n ** 63n), '3b7fffffffffffffff'],
    [new Date('2006-01-02T15:04:05Z'), asByteString('2006-01-02T15:04:05Z')],
    [runInNewContext('new Date(120)'), asByteString('1970-01-01T00:00:00.12Z')],
    [
      new Timestamp('2006-01-02T15:04:05.000000010+01:00'),
      asByteString('2006-01-02T15:04:05.00000001+01:00'),
    ],
  ])('%o', (value, hex) => expect(toHex(codec.encode(value))).toBe(`d9d9f7${hex}`));

  test.each([
    [Number.NaN, 'refused-float'],
    [-Infinity, 'refused-float'],
    [2n ** 63n, 'integer-range'],
    [2n ** 64n, 'unmapped'],
    [new Tagged(2, Uint8Array.of(1)), 'refused-tag'],
    [undefined, 'refused-simple'],
    [new Simple(1), 'refused-simple'],
    [new Map([[1, 1]]), 'key-type'],
    [new Date(Number.NaN), 'invalid-date'],
    [new Date(8e15), 'invalid-date'],
  ])('%o is refused', (value, code) => expect(thrown(() => codec.encode({ value })).code).toBe(code));
});

describe('reading', () => {
  test.each([
    ['a24161014162820203', { a: 1, b: [2, 3] }],
    ['d74401020304', '01020304'],
    ['d742abcd', 'abcd'],
    ['d642fbff', '+/8='],
    ['d542fbff', '-_8'],
    ['bf6162180141615f4178ffff', { b: 1, a: 'x' }],
    ['d86401', 1],
    ['1b7fffffffffffffff', 2n ** 63n - 1n],
    ['c11a514b67b0', '2013-03-21T20:04:00Z'],
    ['c1fb41d452d9ec200000', '2013-03-21T20:04:00.5Z'],
    [toHex(encode(new Tagged(0, '2006-01-02T15:04:05.000+00:00'))), '2006-01-02T15:04:05Z'],
    [
      toHex(encode(new Tagged(0, '2006-01-02T15:04:05.1234567891-07:00'))),
      '2006-01-02T15:04:05.123456789-07:00',
    ],
  ])('%s, with and without the prefix', (hex, value) => {
    expect(codec.decode(fromHex(hex))).toStrictEqual(value);
    expect(codec.decode(fromHex(`d9d9f7${hex}`))).toStrictEqual(value);
  });

  test.each([
    ['a2416101416102', 'duplicate-key'],
    ['a2416101616102', 'duplicate-key'],
    ['61ff', 'invalid-utf8'],
    ['41ff', 'invalid-utf8'],
    ['1b8000000000000000', 'integer-range'],
    ['3b8000000000000000', 'integer-range'],
    ['c24101', 'refused-tag'],
    ['c34101', 'refused-tag'],
    ['f7', 'refused-simple'],
    ['f8ff', 'refused-simple'],
    ['f97e00', 'refused-float'],
    ['f97c00', 'refused-float'],
    ['a10101', 'key-type'],
    ['c06161', 'tag-content'],
    ['c11b0000ffffffffffff', 'date-range'],
  ])('%s is refused: %s', (hex, code) => expect(thrown(() => codec.decode(fromHex(hex))).code).toBe(code));
});

test('whatever JSON holds comes back', () => {
  fc.assert(
    fc.property(fc.json(), (json) => {
      expect(codec.decode(codec.encode(JSON.parse(json)))).toEqual(JSON.parse(json));
    }),
    { seed: 1 },
  );
});

test('a typed object survives a trip through unstructured form', () => {
  const secrets = s.bind(s.struct({ kind: s.text(), data: s.bytes(), id: s.bytes(2) }), codec);
  const secret = { kind: 'Secret', data: Uint8Array.of(251, 255), id: Uint8Array.of(1, 2) };
  const bytes = secrets.encode(secret);
  expect(toHex(bytes)).toBe('d9d9f7a34269648201024464617461d642fbff446b696e6446536563726574');
  const unstructured = codec.decode(bytes);
  expect(unstructured).toEqual({ kind: 'Secret', data: '+/8=', id: [1, 2] });
  expect(secrets.decode(bytes)).toEqual(secret);
  expect(secrets.decode(codec.encode(unstructured))).toEqual(secret);
});
