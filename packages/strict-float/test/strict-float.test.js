import { ConfigError, createCodec, Float } from '@cborkit/core';
import { strictFloat } from '@cborkit/strict-float';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codecWith = (options) => createCodec({ extensions: [strictFloat(options)] });

test('with no options and no schema, every float passes', () => {
  const values = [1.5000000000000002, NaN, Infinity, -0, 5e-324];
  expect(codecWith().decode(codecWith().encode(values))).toEqual(values);
});

const kinds = [
  ['nan', NaN, ['f97e00', 'fa7fc00001', 'fbfff8000000000001']],
  ['infinity', Infinity, ['f97c00', 'fa7f800000', 'fb7ff0000000000000']],
  ['infinity', -Infinity, ['f9fc00']],
  ['negativeZero', -0, ['f98000', 'fb8000000000000000']],
];

test.each(kinds)('%s refuses %d in the directions asked for', (option, value, encodings) => {
  const refusal = { name: 'UnacceptableItemError', code: 'refused-float', path: [0] };
  for (const policy of ['allow', 'refuse', 'refuse-decoding', 'refuse-encoding']) {
    const codec = codecWith({ [option]: policy });
    for (const hex of encodings) {
      const decode = () => codec.decode(fromHex(`81${hex}`));
      if (/refuse$|decoding/.test(policy)) expect(thrown(decode)).toMatchObject({ ...refusal, offset: 1 });
      else expect(decode()).toEqual([value]);
    }
    for (const given of [value, new Float(value)]) {
      if (/refuse$|encoding/.test(policy)) expect(thrown(() => codec.encode([given]))).toMatchObject(refusal);
      else expect(toHex(codec.encode(given))).toBe(encodings[0]);
    }
    const others = [new Float(0), 1.5, ...kinds.filter(([name]) => name !== option).map((kind) => kind[1])];
    expect(codec.decode(codec.encode(others))).toEqual([0, ...others.slice(1)]);
  }
});

test('maxPrecision judges the value, not its encoding', () => {
  const single = codecWith({ maxPrecision: 32 });
  expect(single.decode(fromHex('83 fb3ff8000000000000 fb7ff8000000000000 fb8000000000000000'))).toEqual([
    1.5,
    NaN,
    -0,
  ]);
  expect(thrown(() => single.decode(fromHex('fb3ff8000000000001'))).code).toBe('max-precision');
  for (const value of [0.1, 1e300, 1e-300])
    expect(thrown(() => single.encode(value)).code).toBe('max-precision');
  expect(thrown(() => codecWith({ maxPrecision: 16 }).decode(fromHex('fa47c35000'))).code).toBe(
    'max-precision',
  );
});

test.each([
  [16, '83f93e00f97e0001'],
  [32, '83fa3fc00000fa7fc0000001'],
  [64, '83fb3ff8000000000000fb7ff800000000000001'],
])('encodeWidth %d fixes the width of floats, and leaves integers', (encodeWidth, hex) => {
  expect(toHex(codecWith({ encodeWidth }).encode([1.5, NaN, 1]))).toBe(hex);
});

test('encodeWidth never rounds', () => {
  expect(thrown(() => codecWith({ encodeWidth: 32 }).encode({ a: 0.1 }))).toMatchObject({
    name: 'TypeMismatchError',
    code: 'precision-loss',
    path: ['a'],
  });
});

test('decodeWidth refuses other widths', () => {
  const codec = codecWith({ decodeWidth: 64 });
  expect(codec.decode(fromHex('fb3ff8000000000000'))).toBe(1.5);
  expect(thrown(() => codec.decode(fromHex('f93e00'))).code).toBe('float-width');
});

test.each([{ nan: true }, { encodeWidth: 8 }, { width: 64 }, { encodeWidth: 32, decodeWidth: 64 }])(
  'refuses the options %j',
  (options) => {
    expect(() => strictFloat(options)).toThrow(ConfigError);
  },
);
