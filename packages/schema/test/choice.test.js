import { createCodec } from '@cborkit/core';
import * as s from '@cborkit/schema';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '#test/bytes';
import { describeBoth, mismatch, unfit } from './support.js';

const plain = createCodec();
const hexOf = (value) => toHex(plain.encode(value));

describeBoth('choice', ({ decode, encode, decodeError, encodeError, roundTrip }) => {
  const keepsEach = (schema, ...values) => {
    for (const value of values) roundTrip(schema, value, hexOf(value));
  };

  test('members may look alike', () => {
    keepsEach(s.choice([s.array(s.int()), s.array(s.text())]), [], [1], ['a']);
    keepsEach(s.choice([s.record(s.int()), s.struct({ a: s.text() })]), { a: 1 }, { a: 'x' });
    const Tags = s.choice([s.tagged(1, s.int()), s.tagged(1, s.text())]);
    roundTrip(Tags, 'a', 'c16161');
    expect(encodeError(Tags, null)).toMatchObject(unfit);
  });

  test('the first member that fits is taken', () => {
    expect(decode(s.choice([s.enum({ one: 1 }), s.int()]), '01')).toBe('one');
    expect(decode(s.choice([s.int(), s.enum({ one: 1 })]), '01')).toBe(1);
    expect(decode(s.choice([s.embedded(s.int()), s.bytes()]), '41ff')).toEqual(fromHex('ff'));
  });

  test('a member that loses nothing comes before one that does', () => {
    const Point = s.choice([
      s.struct({ x: s.float16() }),
      s.struct({ x: s.float64(), y: s.optional(s.int()) }),
    ]);
    keepsEach(Point, { x: 0.5 }, { x: 0.1 }, { x: 0.5, y: 1 });
    expect(decode(Point, hexOf({ x: 0.5, z: 1 }))).toEqual({ x: 0.5 });
  });

  test('the member that got furthest says what is wrong', () => {
    const Row = s.choice([s.tuple([s.text(), s.int(), s.int()]), s.tuple([s.int(), s.int(), s.text()])]);
    expect(decodeError(Row, '83010203')).toMatchObject({ ...mismatch, path: [2], offset: 3 });
    expect(decodeError(s.choice([s.int(), s.text()]), 'f6').message).toBe(
      'expected a safe integer or text, found null at offset 0',
    );
  });

  test('bad CBOR and limits are not a reason to try the next member', () => {
    const Loose = s.choice([s.array(s.text()), s.raw()]);
    expect(decodeError(Loose, '8161ff').code).toBe('invalid-utf8');
    expect(decodeError(Loose, '8261').code).toBe('truncated');
  });

  test.each([
    ['arrays', (schema) => schema],
    ['embedded CBOR', s.embedded],
  ])('members that fail late, nested in %s, take linear time', (_, wrap) => {
    let calls = 0;
    const count = (value) => {
      calls++;
      return value;
    };
    const Leaf = s.transform(s.int(), { decode: count, encode: count, test: Number.isInteger });
    const Self = wrap(s.lazy(() => Nested));
    const Nested = s.choice([s.tuple([Self, Leaf, s.text()]), s.tuple([Self, Leaf, s.boolean()]), s.null()]);
    let value = null;
    for (let level = 0; level < 100; level++) value = [value, level, true];
    const hex = encode(Nested, value);
    expect(decode(Nested, hex)).toEqual(value);
    expect(decodeError(Nested, hex.replace('f6', 'f7'))).toMatchObject(mismatch);
    expect(calls).toBeLessThan(3000);
  });
});
