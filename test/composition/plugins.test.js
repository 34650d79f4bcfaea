// What happens when a plugin meets its namesake, or a preset.
import { dagCbor } from '@cborkit/preset-dag-cbor';
import { dcbor } from '@cborkit/preset-dcbor';
import { kubernetes } from '@cborkit/preset-kubernetes';
import { ctap2 } from '@cborkit/preset-webauthn';
import {
  createCodec,
  dates,
  decimalsAsNumbers,
  deterministic,
  encode,
  selfDescribed,
  simpleValues,
  standardCodec,
  standardTags,
  strictFloat,
  textTags,
} from 'cborkit';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codecOf = (...extensions) => createCodec({ extensions });
const extended = (first, second) => codecOf(first).extend({ extensions: [second] });
const everyWay = (a, b) => [codecOf(a, b), codecOf(b, a), extended(a, b), extended(b, a)];
const textKeys = new Map([['a', 1]]);

describe('in extend, other options replace the earlier ones', () => {
  test.each([
    [standardTags({ explicitMaps: { tagged: 'never' } }), textKeys, 'a1616101'],
    [dates({ precision: 'seconds' }), new Date(1464), 'c101'],
    [selfDescribed({ prefix: true }), 1, 'd9d9f701'],
  ])('of standardCodec (%#)', (extension, value, hex) => {
    expect(toHex(standardCodec.extend({ extensions: [extension] }).encode(value))).toBe(hex);
  });

  test('decimals become numbers', () => {
    expect(standardCodec.extend({ extensions: [decimalsAsNumbers()] }).decode(fromHex('c4822018e7'))).toBe(
      23.1,
    );
  });

  test.each([
    [textTags({ encodeBytesAs: 'base64' }), textTags(), fromHex('01'), '4101'],
    [selfDescribed({ prefix: true }), selfDescribed(), 1, '01'],
    [strictFloat({ encodeWidth: 64 }), strictFloat({ encodeWidth: 32 }), 1.5, 'fa3fc00000'],
    [strictFloat({ encodeWidth: 16, nan: 'refuse' }), strictFloat({ encodeWidth: 16 }), Number.NaN, 'f97e00'],
    [
      deterministic(),
      deterministic({ keyOrder: 'length-first' }),
      new Map([
        [24, 0],
        [-1, 0],
      ]),
      'a22000181800',
    ],
    [simpleValues({ analogs: { 16: 'a' } }), simpleValues({ analogs: { 16: 'b' } }), ['a', 'b'], '826161f0'],
  ])('of one plugin (%#)', (first, second, value, hex) => {
    expect(toHex(extended(first, second).encode(value))).toBe(hex);
  });

  test('checks can be turned off', () => {
    expect(extended(deterministic(), deterministic({ check: false })).decode(fromHex('1801'))).toBe(1);
  });

  test('policies that do not clash add up', () => {
    const codec = extended(strictFloat({ nan: 'refuse' }), strictFloat({ encodeWidth: 64 }));
    expect(thrown(() => codec.encode(Number.NaN)).code).toBe('refused-float');
  });
});

describe('a preset', () => {
  test.each([dcbor, dagCbor, kubernetes])(
    '%o takes deterministic() beside it, and writes as before',
    (preset) => {
      const value = { bb: 1.5, a: [1] };
      for (const codec of everyWay(preset(), deterministic())) {
        expect(codec.encode(value)).toEqual(codecOf(preset()).encode(value));
        expect(codec.decode(codec.encode(value))).toEqual(value);
        expect(thrown(() => codec.decode(fromHex('1801'))).code).toBe('long-head');
      }
    },
  );

  test.each([[dcbor()], [dagCbor()], [[[deterministic()]]]])('keeps its checks (%#)', (preset) => {
    for (const lax of [deterministic({ check: false }), deterministic({ keyOrder: 'any', check: false })])
      expect(thrown(() => extended(preset, lax).decode(fromHex('1801'))).code).toBe('long-head');
  });

  test.each([
    ['dcbor', dcbor(), 'deterministic', deterministic({ keyOrder: 'length-first' })],
    ['dcbor', dcbor(), 'strictFloat', strictFloat({ encodeWidth: 64 })],
    ['a preset', dcbor(), 'strictFloat', strictFloat({ decodeWidth: 64 })],
    ['dcbor', dcbor(), 'simpleValues', simpleValues({ analogs: { 23: null } })],
    ['dagCbor', dagCbor(), 'strictFloat', strictFloat({ encodeWidth: 32 })],
    ['kubernetes', kubernetes(), 'textTags', textTags()],
    ['kubernetes', kubernetes(), 'selfDescribed', selfDescribed({ prefix: false })],
    ['kubernetes', kubernetes(), 'standardTags', standardTags({ dates: { encodeAs: 'days' } })],
  ])('is not changed by a plugin, and the conflict names %s (%#)', (presetName, preset, name, plugin) => {
    const { code, message } = thrown(() => extended(preset, plugin));
    expect(code).toBe('conflict');
    for (const word of [presetName, name, 'leave one out']) expect(message).toContain(word);
  });

  test('kubernetes() keeps its times and maps beside standardTags()', () => {
    const value = [new Date(0), textKeys];
    for (const codec of everyWay(standardTags(), kubernetes())) {
      expect(codec.encode(value)).toEqual(codecOf(kubernetes()).encode(value));
      expect(codec.decode(fromHex('82c100d9010280'))).toEqual(['1970-01-01T00:00:00Z', new Set()]);
    }
  });

  test.each([dagCbor, ctap2])('%o gets a plain map beside standardTags()', (preset) => {
    for (const codec of everyWay(standardTags(), preset()))
      expect(toHex(codec.encode(textKeys))).toBe('a1616101');
  });

  test('dcbor() reads no bignum that it could not write', () => {
    for (const codec of everyWay(standardTags(), dcbor()))
      expect(thrown(() => codec.decode(fromHex('c3488000000000000000'))).code).toBe('integer-range');
  });
});

test('deterministic() requires the width that strictFloat() writes', () => {
  for (const codec of everyWay(deterministic(), strictFloat({ encodeWidth: 64 }))) {
    expect(codec.decode(codec.encode([1.5, Number.NaN]))).toEqual([1.5, Number.NaN]);
    expect(thrown(() => codec.decode(fromHex('f93e00'))).code).toBe('long-float');
    expect(thrown(() => codec.decode(fromHex('fb7ff8000000000001'))).code).toBe('nan-form');
  }
});

test('the advice for a class instance is not to add what is there', () => {
  class User {}
  const { message } = thrown(() => encode(new User()));
  expect(message).toContain('instancesAsMaps()');
  expect(message).not.toContain('standardTags');
});
