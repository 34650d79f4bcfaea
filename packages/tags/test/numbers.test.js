import { createCodec, encode, Tagged } from '@cborkit/core';
import { BigFloat, bignums, Decimal, decimals, restrictTags, standardTags } from '@cborkit/tags';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codec = createCodec({ extensions: standardTags() });

test.each([
  [1n, '01'],
  [2n ** 64n - 1n, '1bffffffffffffffff'],
  [-(2n ** 64n), '3bffffffffffffffff'],
  [2n ** 64n, 'c249010000000000000000'],
  [-(2n ** 64n) - 1n, 'c349010000000000000000'],
  [2n ** 72n - 1n, 'c249ffffffffffffffffff'],
  [new Decimal(27315, -2), 'c48221196ab3'],
  [new Decimal(2n ** 64n, 2n ** 63n), 'c4821b8000000000000000c249010000000000000000'],
  [new BigFloat(3, -1), 'c5822003'],
])('%s is written as %s', (value, hex) => {
  expect(toHex(codec.encode(value))).toBe(hex);
  expect(codec.decode(fromHex(hex))).toStrictEqual(value === 1n ? 1 : value);
});

test.each([
  ['c240', 0],
  ['c340', -1],
  ['c243000001', 1],
  ['c25f41014100ff', 256],
  ['c24720000000000000', 2n ** 53n],
  ['c49f21c24101ff', new Decimal(1, -2)],
])('the loose form %s is read by its value', (hex, value) => {
  expect(codec.decode(fromHex(hex))).toStrictEqual(value);
});

test('every large integer comes back', () => {
  const large = fc
    .bigInt({ min: -(2n ** 300n), max: 2n ** 300n })
    .filter((value) => value * value > 2n ** 106n);
  fc.assert(
    fc.property(large, (value) => codec.decode(codec.encode(value)) === value),
    { seed: 1 },
  );
});

test.each([
  'c201',
  'c36161',
  'c401',
  'c480',
  'c48101',
  'c483010101',
  'c49f010101ff',
  'c482f93c0001',
  'c58201f93c00',
  'c482c2410101',
  'c48201c101',
  'c48201c201',
])('%s has the wrong content', (hex) =>
  expect(thrown(() => codec.decode(fromHex(hex)))).toMatchObject({
    name: 'InvalidError',
    code: 'tag-content',
  }),
);

test('the size of a bignum is limited, in a mantissa too', () => {
  const small = createCodec({ extensions: [bignums({ maxSize: 8 }), decimals()] });
  for (const value of [2n ** 64n, new Decimal(2n ** 64n, 0)]) {
    expect(thrown(() => small.decode(codec.encode(value))).name).toBe('LimitError');
  }
  const ofSize = (size) => encode(new Tagged(2, new Uint8Array(size).fill(255)));
  expect(codec.decode(ofSize(2 ** 20)) === 2n ** (2n ** 23n) - 1n).toBe(true);
  expect(thrown(() => codec.decode(ofSize(2 ** 20 + 1))).code).toBe('max-bignum-size');
});

test('a mantissa needs no bignums(), but obeys a ban on them', () => {
  const alone = createCodec({ extensions: decimals() });
  const value = new Decimal(-(10n ** 30n), -3);
  expect(alone.decode(alone.encode(value))).toStrictEqual(value);
  const banning = alone.extend({ extensions: restrictTags({ refuse: [2, 3] }) });
  expect(thrown(() => banning.decode(alone.encode(value))).code).toBe('refused-tag');
  expect(thrown(() => banning.encode(value)).code).toBe('refused-tag');
});

test.each([
  [new Decimal(27315, -2), '273.15', 273.15],
  [new Decimal(-50, -3), '-0.050', -0.05],
  [new Decimal(7, 0), '7', 7],
  [new Decimal(7, 2n ** 63n), '7e9223372036854775808', Infinity],
  [new Decimal(7, -1e9), '7e-1000000000', 0],
  [new BigFloat(-3, -1), '-0x3p-1', -1.5],
  [new BigFloat(1, 1e9), '0x1p1000000000', Infinity],
  [new BigFloat(1, -1e9), '0x1p-1000000000', 0],
  [new BigFloat(3, -1075), '0x3p-1075', 1e-323],
  [new BigFloat(1, -1075), '0x1p-1075', 0],
  [new BigFloat(2n ** 53n + 1n, 0), '0x20000000000001p0', 2 ** 53],
])('%s as text and as a number', (value, text, number) => {
  expect(`${value}`).toBe(text);
  expect(value.toNumber()).toBe(number);
});

test('a bigfloat rounds as the runtime rounds an integer, however long its mantissa', () => {
  fc.assert(
    fc.property(fc.bigInt(), (value) => new BigFloat(value << 2000n, -2000).toNumber() === Number(value)),
    { seed: 1, numRuns: 1000 },
  );
});

test('a fraction is made of integers', () => {
  expect(thrown(() => new Decimal(1.5, 0)).code).toBe('invalid-value');
  expect(thrown(() => encode(new Decimal(1, 2n ** 64n))).name).toBe('EncodeError');
});
