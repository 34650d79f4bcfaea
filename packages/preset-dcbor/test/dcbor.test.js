import { CborError, createCodec, decode, encode, Float, Tagged } from '@cborkit/core';
import { dcbor } from '@cborkit/preset-dcbor';
import { standardTags } from '@cborkit/tags';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';
import { describeData } from '#test/data';

const codec = createCodec({ extensions: dcbor() });

// The edge cases of the draft's appendix A.
test.each([
  [new Float(42), '182a'],
  [-0, '00'],
  [1.5, 'f93e00'],
  [2345678.25, 'fa4a0f2b39'],
  [5e-324, 'fb0000000000000001'],
  [-(2 ** 63), '3b7fffffffffffffff'],
  [-(2 ** 63) + 1024, '3b7ffffffffffffbff'],
  [2 ** 64 - 2048, '1bfffffffffffff800'],
  [2 ** 64, 'fa5f800000'],
  [-(2 ** 64) + 2 ** 40, 'fadf7fffff'],
  [2n ** 64n - 1n, '1bffffffffffffffff'],
  [-Infinity, 'f9fc00'],
  [Number.NaN, 'f97e00'],
])('%o is %s', (value, hex) => {
  expect(toHex(codec.encode(value))).toBe(hex);
  expect(toHex(codec.encode(codec.decode(fromHex(hex))))).toBe(hex);
});

test.each([
  ['f94a00', 'unreduced-float'],
  ['fadf000000', 'unreduced-float'],
  ['c1f93c00', 'unreduced-float'],
  ['fb3ff8000000000000', 'long-float'],
  ['fa7f800000', 'long-float'],
  ['3b8000000000000000', 'integer-range'],
  ['f97e01', 'nan-form'],
  ['faffc00001', 'nan-form'],
  ['1800', 'long-head'],
  ['9fff', 'indefinite-length'],
  ['a22000181800', 'key-order'],
  ['a16365cc8100', 'not-nfc'],
  ['f820', 'refused-simple'],
])('%s is refused: %s', (hex, code) => {
  expect(thrown(() => codec.decode(fromHex(hex)))).toMatchObject({ name: 'UnacceptableItemError', code });
});

test('what dCBOR cannot hold is not written', () => {
  expect(thrown(() => codec.encode(-(2n ** 63n) - 1n)).code).toBe('integer-range');
  const keys = new Map([10, new Float(10)].map((key) => [key, 0]));
  expect(thrown(() => codec.encode(keys)).code).toBe('duplicate-key');
  expect(thrown(() => codec.encode({ 'e\u0301': 1, '\u00e9': 2 })).code).toBe('duplicate-key');
  expect(thrown(() => codec.encode(new Tagged(9, 'e\u0301'))).code).toBe('not-nfc');
});

test('text is normalized before keys are sorted, or refused on request', () => {
  expect(toHex(codec.encode({ aaa: 'e\u0301', 'e\u0301': 0 }))).toBe('a262c3a9006361616162c3a9');
  const refusing = createCodec({ extensions: dcbor({ text: 'refuse' }) });
  expect(thrown(() => refusing.encode(['e\u0301']))).toMatchObject({ code: 'not-nfc', path: [0] });
});

test('the shortcut for plain text agrees with normalizing', () => {
  const characters = Array.from({ length: 0x300 }, (_, code) => String.fromCharCode(code));
  const allPairs = characters.map((first) => characters.join(first)).join('');
  expect(codec.decode(codec.encode(allPairs)) === allPairs.normalize()).toBe(true);
  fc.assert(
    fc.property(
      fc.string({ unit: 'grapheme' }),
      (text) => codec.decode(codec.encode(text)) === text.normalize(),
    ),
    { seed: 1 },
  );
});

test('an endless run of combining marks is a LimitError', () => {
  const text = `a${'\u0301\u0316'.repeat(500_000)}`;
  expect(thrown(() => codec.decode(encode(text))).name).toBe('LimitError');
  expect(thrown(() => codec.encode(text)).name).toBe('LimitError');
});

test('the standard tags follow its rules', () => {
  const tagging = codec.extend({ extensions: standardTags() });
  const bytes = tagging.encode(new Set([2n ** 64n, new Date(1000), 2 ** 60]));
  expect(toHex(bytes)).toBe('d90102831b1000000000000000c101c249010000000000000000');
  expect(tagging.encode(tagging.decode(bytes))).toEqual(bytes);
});

describeData('dasl', 'the dCBOR and basic cases of the DASL suite', (data) => {
  const casesOf = (file) =>
    JSON.parse(data.text(file)).filter(({ tags }) => tags.includes('dCBOR') || tags.includes('basic'));
  // Where the suite and the draft disagree, the draft holds.
  const refusedInstead = {
    'map with equal int and float keys': 'unreduced-float',
    'smallest CBOR integer, -(2^64)': 'integer-range',
    'complex UTF-8 string': 'not-nfc',
  };

  for (const file of data.list('.json')) {
    for (const { type, name, data: hex } of casesOf(file)) {
      test(`${type}: ${name}`, () => {
        const read = () => codec.decode(fromHex(hex));
        if (name in refusedInstead) expect(thrown(read).code).toBe(refusedInstead[name]);
        else if (file === 'cid.json') expect(read()).toMatchObject({ tag: 42 });
        else if (type === 'roundtrip') expect(toHex(codec.encode(read()))).toBe(hex);
        else if (type === 'invalid_in') expect(thrown(read)).toBeInstanceOf(CborError);
        else expect(thrown(() => codec.encode(decode(fromHex(hex)))).name).toBe('UnacceptableItemError');
      });
    }
  }
});
