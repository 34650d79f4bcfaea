import { createCodec, decode, encode, Float } from '@cborkit/core';
import { cborToJson, jsonToCbor } from '@cborkit/json';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { withoutFastPrimitives } from '#test/portable';

const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 1, numRuns, unbiased: true });
const spelled = (value) => (/[.e]/.test(`${value}`) ? `${value}` : `${value}.0`);

const decimals = sample(
  fc.tuple(fc.bigInt(1n, 10n ** 24n), fc.integer({ min: 1, max: 24 }), fc.integer({ min: -30, max: 10 })),
  30_000,
).map(([digits, length, exponent]) => `${`${digits}`.slice(0, length)}e${exponent}`);

test('decimals round as Number does', () => {
  // Halfway between two floats, and one digit to either side.
  const ties = sample(fc.bigInt(2n ** 52n, 2n ** 53n), 2000).flatMap((whole) =>
    ['5', '50000', '50001', '49999'].map((fraction) => `${whole}.${fraction}`),
  );
  const texts = [...decimals, ...ties, '0.000000000000000000000000001', '2.2250738585072011e-308', '1e23'];
  const values = decode(jsonToCbor(`[${texts}]`));
  expect(texts.filter((text, index) => values[index] !== Number(text))).toEqual([]);
});

test('floats print as String does', () => {
  const powers = Array.from({ length: 90 }, (_, index) => [
    2 ** (index - 30),
    Number(`1e${index - 30}`),
  ]).flat();
  const edges = powers.flatMap((power) => [-4, -2, -1, 0, 2, 4].map((step) => power * (1 + step * 2 ** -53)));
  const values = [...decimals.map(Number), ...decimals.map((text) => -Math.fround(text)), ...edges];
  const texts = cborToJson(encode(values.map((value) => new Float(value))))
    .slice(1, -1)
    .split(',');
  expect(values.filter((value, index) => texts[index] !== spelled(value))).toEqual([]);
});

test('integers go both ways at every length', () => {
  for (let power = 1n; power < 10n ** 25n; power *= 10n) {
    const json = `[${power - 1n},${power},${-power},${-power - 1n}]`;
    expect(cborToJson(jsonToCbor(json))).toBe(json);
  }
});

test('copied text agrees with decoded text, valid or not', () => {
  const unit = fc.oneof(
    fc
      .constantFrom(0x61, 0x61, 0x20, 0x21, 0x23, 0x5d, 0x22, 0x5c, 0x6e, 0x00, 0x1f, 0x7f)
      .map((byte) => [byte]),
    fc.string({ unit: 'binary', maxLength: 2 }).map((text) => [...Buffer.from(text)]),
    fc
      .tuple(
        fc.constantFrom(0x80, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5),
        fc.array(fc.constantFrom(0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf), { maxLength: 3 }),
      )
      .map((parts) => parts.flat()),
  );
  const attempt = (action) => {
    try {
      return action();
    } catch {
      return undefined;
    }
  };
  for (const invalidText of ['refuse', 'replace']) {
    const codec = createCodec({ invalidText });
    const utf8 = new TextDecoder('utf-8', { fatal: invalidText === 'refuse', ignoreBOM: true });
    for (const units of sample(fc.array(unit, { maxLength: 6 }), 2500)) {
      const bytes = units.flat();
      const item = Uint8Array.of(0x78, bytes.length, ...bytes);
      expect(attempt(() => cborToJson(item, { codec }))).toBe(
        attempt(() => JSON.stringify(codec.decode(item))),
      );
      const json = Uint8Array.of(0x20, 0x22, ...bytes, 0x22);
      expect(attempt(() => decode(jsonToCbor(json, { codec })))).toBe(
        attempt(() => JSON.parse(utf8.decode(json))),
      );
    }
  }
});

test('a repeated key is found in maps of any size and depth', () => {
  for (const size of [1, 30, 600, 5000]) {
    const keys = Array.from({ length: size }, (_, index) => `"k${index}":{"k${index}":0,"k0x":0}`);
    expect(cborToJson(jsonToCbor(`{${keys}}`))).toBe(`{${keys}}`);
    for (const index of [0, size - 1])
      expect(() => jsonToCbor(`{${keys},"k${index}":1}`)).toThrow('duplicate key');
  }
});

test('strings of every length, and characters across the pieces of a long text, come back', () => {
  const texts = Array.from({ length: 300 }, (_, length) => 'abcdefg'.repeat(50).slice(0, length));
  const value = [...texts, ...['', 'a', 'ab', 'abc'].map((lead) => lead + '😀é€'.repeat(5000))];
  expect(Buffer.compare(jsonToCbor(JSON.stringify(value)), encode(value))).toBe(0);
  expect(cborToJson(encode(value))).toBe(JSON.stringify(value));
});

test('lone surrogates are found without isWellFormed', async () => {
  await withoutFastPrimitives(vi, async () => {
    expect(() => jsonToCbor('"😀\ud800"')).toThrow('column 3');
    expect(decode(jsonToCbor('"😀"'))).toBe('😀');
  });
});

test.each([0, 5000])('a lone surrogate is told from U+FFFD after %d characters', (length) => {
  const lead = 'a'.repeat(length);
  expect(() => jsonToCbor(`"${lead}\udc00"`)).toThrow(`column ${length + 2}`);
  expect(decode(jsonToCbor(`"${lead}\ufffd"`))).toBe(`${lead}\ufffd`);
});
