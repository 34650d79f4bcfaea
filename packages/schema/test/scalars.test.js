import { createCodec } from '@cborkit/core';
import * as s from '@cborkit/schema';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '#test/bytes';
import { describeBoth, mismatch, unfit } from './support.js';

const plain = createCodec();
const hexOf = (value) => toHex(plain.encode(value));

describeBoth('scalars', ({ decode, encode, decodeError, encodeError, roundTrip }) => {
  test.each([
    ['uint8', 0, 255],
    ['uint16', 0, 65535],
    ['uint32', 0, 2 ** 32 - 1],
    ['int8', -128, 127],
    ['int16', -32768, 32767],
    ['int32', -(2 ** 31), 2 ** 31 - 1],
    ['uint', 0, 2 ** 53 - 1],
    ['int', 1 - 2 ** 53, 2 ** 53 - 1],
    ['uint64', 0n, 2n ** 64n - 1n],
    ['int64', -(2n ** 63n), 2n ** 63n - 1n],
  ])('%s holds its range and no more', (name, min, max) => {
    const schema = s.array({ ...s }[name]());
    roundTrip(schema, [min, max], hexOf([min, max]));
    for (const outside of [BigInt(min) - 1n, BigInt(max) + 1n]) {
      if (outside < 2n ** 64n) expect(decodeError(schema, hexOf([outside]))).toMatchObject(mismatch);
      const value = typeof min === 'number' ? Number(outside) : outside;
      expect(encodeError(schema, [value])).toMatchObject({ ...unfit, path: [0] });
    }
    expect(decodeError(schema, '81f93c00').message).toContain('found the float 1');
    for (const value of [1.5, '1', NaN, null]) expect(encodeError(schema, [value])).toMatchObject(unfit);
  });

  test('wide integers have a type that does not depend on the sender', () => {
    expect(decode(s.uint64(), '01')).toBe(1n);
    expect(encode(s.uint64(), 1)).toBe('01');
    expect(encodeError(s.uint64(), 2 ** 53)).toMatchObject(unfit);
    roundTrip(s.array(s.anyInt()), [1, -(2n ** 64n)], '82 01 3bffffffffffffffff');
  });

  test('a range bounds an integer', () => {
    expect(decodeError(s.int({ min: 1, max: 9 }), '00').message).toBe(
      'expected an integer from 1 to 9, found 0 at offset 0',
    );
  });

  test('floats round to their width, and stay floats', () => {
    expect(decode(s.float32(), 'fb3ff8000000000001')).toBe(1.5);
    expect(decode(s.float64(), 'fb3ff8000000000001')).toBe(1.5000000000000002);
    expect(decode(s.float16(), hexOf(0.1))).toBe(0.0999755859375);
    expect(encode(s.float32(), 0.1)).toBe('fa3dcccccd');
    roundTrip(s.array(s.float64()), [60, -0, NaN, Infinity], '84 f95380 f98000 f97e00 f97c00');
    roundTrip(s.array(s.number()), [60, -0, 0.1], '83 183c f98000 fb3fb999999999999a');
  });

  test('an integer is rounded once on its way into a float', () => {
    expect(decode(s.float32(), '183c')).toBe(60);
    expect(decode(s.float32(), hexOf(2n ** 60n + 2n ** 36n + 1n))).toBe(2 ** 60 + 2 ** 37);
    expect(decode(s.float32(), hexOf(-(2n ** 60n + 2n ** 36n + 1n)))).toBe(-(2 ** 60 + 2 ** 37));
    expect(decode(s.float32(), hexOf(2n ** 60n + 2n ** 36n))).toBe(2 ** 60);
  });

  test('text and bytes do not stand in for each other', () => {
    roundTrip(s.text(), 'é', '62c3a9');
    roundTrip(s.bytes(), fromHex('0102'), '420102');
    expect(decode(s.bytes(2), '5f41014102ff')).toStrictEqual(fromHex('0102'));
    expect(encode(s.bytes(2), new Uint8Array([1, 2]).buffer)).toBe('420102');
    expect(decodeError(s.text(), '4161').message).toBe('expected text, found bytes at offset 0');
    expect(decodeError(s.bytes(), '6161')).toMatchObject(mismatch);
    expect(decodeError(s.bytes(2), '820102')).toMatchObject(mismatch);
    expect(decodeError(s.bytes(5), '420102').message).toBe('expected 5 bytes, found 2 bytes at offset 0');
    expect(encodeError(s.bytes(5), new Uint8Array(6))).toMatchObject(unfit);
    expect(decodeError(s.text(), '61ff').code).toBe('invalid-utf8');
  });

  test('booleans, literals and enums', () => {
    roundTrip(s.array(s.boolean()), [true, false], '82f5f4');
    expect(decodeError(s.boolean(), 'f6').message).toBe('expected a boolean, found null at offset 0');
    roundTrip(s.array(s.literal('a', -1, null, undefined)), ['a', -1, null, undefined], '84616120f6f7');
    expect(decodeError(s.literal(1), 'f93c00')).toMatchObject(mismatch);
    expect(decodeError(s.enum(['a', 'b']), '6163').message).toBe(
      'expected "a" or "b", found "c" at offset 0',
    );
    const algorithm = s.enum({ ES256: -7, EdDSA: -8 });
    roundTrip(algorithm, 'EdDSA', '27');
    expect(encodeError(algorithm, -7).message).toBe('expected "ES256" or "EdDSA", found -7');
  });

  test.each(['1c', 'ff', 'f801', ''])('the malformed %s is no mere mismatch', (hex) => {
    for (const schema of [s.uint8(), s.text(), s.boolean(), s.struct({}), s.union([s.null(), s.text()])]) {
      expect(decodeError(schema, hex).name).toMatch(/Malformed|Truncated/);
    }
  });
});

test.each([
  () => s.bytes(-1),
  () => s.int({ min: 2, max: 1 }),
  () => s.array(s.text),
  () => s.literal(1.5),
  () => s.enum({ a: 1, b: 1 }),
  () => s.union([]),
  () => s.tagged(-1, s.any()),
  () => s.struct({ a: s.text() }, { unkown: 'refuse' }),
  () => s.struct({ a: s.text(), b: s.field(s.text(), { key: 'a' }) }),
  () => s.struct({ a: s.optional(s.text()), b: s.text() }, { as: 'array' }),
  () => s.struct({ others: s.rest() }, { unknown: 'refuse' }),
  () => s.field(s.array(s.text()), { default: [] }),
  () => s.field(s.int(), { default: 5, omitEmpty: true }),
  () => s.field(s.bytes(5), { omitEmpty: true }),
  () => s.nullAsEmpty(s.any()),
  () => s.transform(s.text(), { decode: String }),
  () => s.bind(s.text(), {}),
  () => s.bind({}),
])('a wrong schema is a ConfigError: %s', (make) => {
  expect(make).toThrow(expect.objectContaining({ name: 'ConfigError' }));
});
