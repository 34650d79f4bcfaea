import { createCodec, Reader, Tagged } from '@cborkit/core';
import * as s from '@cborkit/schema';
import { expect, test, vi } from 'vitest';
import { fromHex, toHex } from '#test/bytes';
import { describeBoth, mismatch, unfit } from './support.js';

const plain = createCodec();
const hexOf = (value) => toHex(plain.encode(value));
const Circle = s.struct({ type: s.literal('circle'), r: s.int() });
const Square = s.struct({ type: s.literal('square'), side: s.int() });

describeBoth('unions', ({ bind, decode, encode, decodeError, encodeError, roundTrip }) => {
  const keepsEach = (schema, ...values) => {
    for (const value of values) roundTrip(schema, value, hexOf(value));
  };

  test('by kind and by value', () => {
    const Mixed = s.union([
      s.uint8(),
      s.float32(),
      s.literal('a'),
      s.literal('b'),
      s.bytes(1),
      s.bytes(2),
      s.boolean(),
    ]);
    keepsEach(Mixed, 1, 1.5, -0, 'a', 'b', fromHex('01'), fromHex('0102'), true);
    expect(decode(Mixed, '190100')).toBe(256);
    for (const hex of ['6163', '40', 'f6', '80', 'c101'])
      expect(decodeError(Mixed, hex)).toMatchObject(mismatch);
    expect(decodeError(s.union([s.text(), s.null()]), '01').message).toBe(
      'expected text or null, found 1 at offset 0',
    );
    expect(encodeError(Mixed, 'c')).toMatchObject(unfit);
  });

  test('by tag', () => {
    const boxed = (tag) => s.tagged(tag, s.int(), { boxed: true });
    keepsEach(s.union([boxed(1), boxed(2), s.int()]), new Tagged(1, 5), new Tagged(2, 5), 5);
    const Either = s.union([
      s.tagged(1, s.struct({ a: s.int() })),
      s.tagged(2, s.struct({ a: s.int(), b: s.int() })),
    ]);
    roundTrip(Either, { a: 1, b: 2 }, 'c2a2616101616202');
    roundTrip(Either, { a: 1 }, 'c1a1616101');
  });

  test('by a discriminant, wherever it stands', () => {
    const Shape = s.union([Circle, Square]);
    keepsEach(Shape, { type: 'circle', r: 1 }, { type: 'square', side: 2 });
    expect(decode(Shape, hexOf({ x: [{ type: 'circle' }], side: 2, type: 'square' }))).toEqual({
      type: 'square',
      side: 2,
    });
    expect(decodeError(Shape, hexOf({ type: 'line' })).message).toBe(
      'expected "circle" or "square", found "line" at offset 6 in $["type"]',
    );
    expect(decodeError(Shape, 'a0')).toMatchObject({ code: 'missing-field', path: ['type'] });
    expect(encodeError(Shape, { type: 'square' })).toMatchObject({ code: 'missing-field', path: ['side'] });
    expect(encodeError(Shape, { type: 'line' }).message).toContain('type "circle"');
  });

  test('by two discriminants, with a catch-all', () => {
    const key = (kty, crv, size) => s.struct({ kty: s.literal(kty), crv: s.literal(crv), x: s.bytes(size) });
    const Key = s.union([key(2, 1, 1), key(2, 2, 2), key(1, 1, 3), s.struct({ kty: s.int() })]);
    keepsEach(
      Key,
      { kty: 2, crv: 2, x: fromHex('0102') },
      { kty: 1, crv: 1, x: fromHex('010203') },
      { kty: 9 },
    );
  });

  test('by an element, a length, or a key of its own', () => {
    keepsEach(
      s.union([s.tuple([s.literal(0), s.text()]), s.tuple([s.literal(1), s.int()])]),
      [0, 'a'],
      [1, 2],
    );
    const Sized = s.union([s.tuple([s.int(), s.int()]), s.tuple([s.text()])]);
    keepsEach(Sized, ['a'], [1, 2]);
    expect(decode(Sized, '9f0102ff')).toEqual([1, 2]);
    const Result = s.union([s.struct({ ok: s.int() }), s.struct({ error: s.text() })]);
    keepsEach(Result, { ok: 1 }, { error: 'x' });
    expect(decodeError(Result, 'a0')).toMatchObject(mismatch);
  });

  test('any takes what no other member does', () => {
    const Loose = s.union([s.any(), s.enum({ one: 1 })]);
    expect(['01', '02', 'c101'].map((hex) => decode(Loose, hex))).toEqual(['one', 2, new Tagged(1, 1)]);
    expect(encode(Loose, 'one')).toBe('01');
  });

  test('members that cannot be told apart are refused when bound', () => {
    for (const members of [
      [s.array(s.int()), s.array(s.text())],
      [s.record(s.int()), s.struct({ a: s.int() })],
      [Circle, s.struct({ type: s.literal('circle'), r: s.text() })],
      [s.tagged(1, s.int()), s.tagged(1, s.text())],
    ]) {
      expect(() => bind(s.union(members))).toThrow(expect.objectContaining({ code: 'ambiguous-union' }));
    }
  });

  test('a union can contain itself under a tag', () => {
    const Self = s.lazy(() => Wrapped);
    const Wrapped = s.union([s.tagged(1, Self), s.embedded(Self), s.array(Self), s.text()]);
    expect(decode(Wrapped, 'c181c1426161')).toEqual(['a']);
    keepsEach(Wrapped, ['a', ['a']]);
    expect(encodeError(Wrapped, 5)).toMatchObject(unfit);
  });

  test('no member is tried', () => {
    const seen = vi.fn((value) => value);
    const watched = s.transform(s.int(), { decode: seen, encode: seen });
    const member = (type) => s.struct({ n: watched, type: s.literal(type) });
    decode(s.union([member('a'), member('b')]), hexOf({ n: 1, type: 'b' }));
    expect(seen).toHaveBeenCalledTimes(1);
  });

  test('discriminants that come last do not make nesting quadratic', () => {
    const Chain = s.union([
      s.struct({ next: s.lazy(() => Chain), type: s.literal('link') }),
      s.struct({ next: s.any(), type: s.literal('end') }),
    ]);
    let value = { next: Array(5000).fill(0), type: 'end' };
    for (let level = 0; level < 200; level++) value = { next: value, type: 'link' };
    const head = vi.spyOn(Reader.prototype, 'head');
    expect(decode(Chain, hexOf(value))).toEqual(value);
    const { length } = head.mock.calls;
    head.mockRestore();
    expect(length).toBeGreaterThan(5000);
    expect(length).toBeLessThan(50_000);
  });
});
