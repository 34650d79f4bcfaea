import { createCodec, Tagged } from '@cborkit/core';
import { Raw } from '@cborkit/raw';
import * as s from '@cborkit/schema';
import { strictFloat } from '@cborkit/strict-float';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '#test/bytes';
import { describeBoth, mismatch } from './support.js';

const plain = createCodec();
const hexOf = (value) => toHex(plain.encode(value));
const ambiguous = { name: 'EncodeError', code: 'ambiguous-value' };

describeBoth('a union loses nothing', ({ decode, encode, decodeError, encodeError, roundTrip }) => {
  const keepsEach = (schema, ...values) => {
    for (const value of values) roundTrip(schema, value, hexOf(value));
  };

  test('of a number', () => {
    const Float = s.union([s.float16(), s.float64()]);
    keepsEach(Float, 0.1, 1.5, NaN);
    roundTrip(Float, 0.1, hexOf(0.1), createCodec({ extensions: strictFloat() }));
    expect(decode(Float, hexOf(2049))).toBe(2049);
    keepsEach(s.union([s.float32(), s.any()]), 0.1, 2n ** 60n + 1n);
    keepsEach(s.union([s.int(), s.float16()]), -0);
    keepsEach(s.union([s.array(s.struct({ a: s.float16() })), s.any()]), [{ a: 1.5 }, { a: 0.1 }]);
  });

  test('of an object, at any depth', () => {
    const at = (tag, shape) => s.tagged(tag, s.struct({ p: s.array(s.record(s.struct(shape))) }));
    const Deep = s.union([at(1, { x: s.int() }), at(2, { x: s.int(), y: s.optional(s.int()) })]);
    for (const [tag, last] of [
      [1, { x: 1 }],
      [2, { x: 1, y: 2 }],
    ]) {
      const value = { p: [{ k: { x: 0 } }, { k: last }] };
      roundTrip(Deep, value, hexOf(new Tagged(tag, value)));
    }
  });

  test('by leaving to any() what a struct would cut or refuse', () => {
    const Loose = s.union([
      s.struct({ a: s.field(s.int(), { key: 1 }) }),
      s.struct({ t: s.literal(0) }, { as: 'array' }),
      s.any(),
    ]);
    roundTrip(Loose, { a: 1 }, 'a10101');
    keepsEach(
      Loose,
      { a: 1, b: 2 },
      { a: 'x' },
      [1],
      new Map([
        [1, 1],
        [2, 2],
      ]),
    );
    keepsEach(s.union([s.struct({ a: s.int() }), s.any()]), { a: 1 }, { a: 1, b: 2 }, {});
    const Wrapped = s.union([s.embedded(s.struct({})), s.any()]);
    expect(decode(Wrapped, '43a10102')).toEqual(fromHex('a10102'));
  });

  test('by turning to a member that keeps unknown fields', () => {
    const Either = s.union([s.struct({ a: s.int() }), s.struct({ b: s.int(), more: s.rest() })]);
    const value = { b: 2, more: new Map([['a', 1]]) };
    expect(decode(Either, hexOf({ a: 1, b: 2 }))).toEqual(value);
    expect(decode(Either, encode(Either, value))).toEqual(value);
    expect(decode(Either, hexOf({ a: 1, c: 2 }))).toEqual({ a: 1 });
  });

  test('but a catch-all does not hide the faults of a known member', () => {
    const Key = s.union([
      s.struct({ kty: s.literal(2), x: s.bytes() }),
      s.struct({ kty: s.int(), more: s.rest() }),
    ]);
    expect(decodeError(Key, hexOf({ kty: 2, x: 'a' }))).toMatchObject({ ...mismatch, path: ['x'] });
    const Dated = s.union([s.struct({ a: s.int() }), s.instance(Date)]);
    expect(decodeError(Dated, 'a0')).toMatchObject({ code: 'missing-field', path: ['a'] });
    expect(decode(Dated, hexOf({ a: 1, b: 2 }))).toEqual({ a: 1 });
  });

  test.each([
    [s.union([s.uint8(), s.uint64()]), 5n],
    [s.union([s.uint64(), s.int()]), 5],
    [s.union([s.any(), s.enum({ one: 1 })]), 1],
    [s.union([s.enum({ on: 1 }), s.enum({ yes: 1 })]), 'yes'],
    [s.union([s.text(), s.raw()]), new Raw(fromHex('6161'))],
    [s.union([s.tagged(9, s.int()), s.any()]), new Tagged(9, 1)],
    [s.union([s.bytes(), s.embedded(s.int())]), 1],
    [
      s.union([
        s.struct({ k: s.literal(1) }),
        s.struct({ k: s.int(), n: s.field(s.int(), { omitEmpty: true }) }),
      ]),
      { k: 1, n: 0 },
    ],
    [s.choice([s.record(s.int()), s.map(s.text(), s.int())]), new Map([['a', 1]])],
    [s.nullable(s.enum({ none: null })), 'none'],
    [s.nullable(s.raw()), new Raw(fromHex('f6'))],
  ])("a value that would come back as another member's is refused: %#", (schema, value) => {
    expect(encodeError(s.struct({ a: s.array(schema) }), { a: [value] })).toMatchObject({
      ...ambiguous,
      path: ['a', 0],
    });
  });

  test('members may overlap where the value is the same, or the other does not want it', () => {
    keepsEach(s.union([s.uint8(), s.int(), s.literal('a'), s.text()]), 1, 300, 'a', 'b');
    roundTrip(s.union([s.uint8(), s.uint64()]), 300n, '19012c');
    roundTrip(s.union([s.uint64(), s.text()]), 5n, '05');
    expect(encode(s.union([s.uint64(), s.text()]), 5)).toBe('05');
  });

  test('a transform with no test does not take the values of other members', () => {
    const Link = s.transform(s.text(), { decode: (text) => new URL(text), encode: String });
    roundTrip(s.union([Link, s.int()]), 5, '05');
  });

  test('reading again at every level is refused before it takes long', () => {
    const Chain = s.union([s.struct({ next: s.lazy(() => Chain) }), s.any()]);
    const chain = (levels) =>
      Array(levels)
        .fill()
        .reduce((next) => ({ next, more: 0 }), new Uint8Array(50_000));
    expect(decode(Chain, hexOf(chain(10)))).toEqual(chain(10));
    expect(decodeError(Chain, hexOf(chain(500)))).toMatchObject({ name: 'LimitError', code: 'max-attempts' });
  });
});

test("a custom schema's check picks the member and locates the issue", () => {
  const Evens = s.custom({
    expected: 'even numbers',
    kinds: ['array'],
    test: Array.isArray,
    check: (list) => (list[0] % 2 ? { message: 'odd', path: [0] } : undefined),
    bind: (codec) => s.bind(s.array(s.int()), codec),
  });
  expect(toHex(s.bind(s.union([Evens, s.tagged(9, s.array(s.int()))])).encode([1]))).toBe('c98101');
  expect(s.struct({ a: Evens })['~standard'].validate({ a: [1] }).issues).toEqual([
    { message: 'odd', path: ['a', 0] },
  ]);
});
