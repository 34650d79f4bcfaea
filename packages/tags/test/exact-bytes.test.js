import { createCodec, encode, Tagged } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { BigFloat, chunked, Embedded, indefinite, restrictTags, standardTags } from '@cborkit/tags';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codec = createCodec({ extensions: standardTags() });
const sorted = codec.extend({ extensions: deterministic() });

describe('indefinite lengths', () => {
  const sixtyFour = '07'.repeat(64);

  test.each([
    [
      new Tagged(121, indefinite([1, chunked(fromHex(`${sixtyFour}00`))])),
      `d8799f015f5840${sixtyFour}4100ffff`,
    ],
    [chunked(BigInt(`0x${sixtyFour}01`)), `c25f5840${sixtyFour}4101ff`],
    [chunked(-1n - 2n ** 64n), 'c349010000000000000000'],
    [chunked(5n), '05'],
    [chunked(fromHex(sixtyFour)), `5840${sixtyFour}`],
    [chunked('aé€😀', 4), '7f6361c3a963e282ac64f09f9880ff'],
    [indefinite([]), '9fff'],
    [indefinite({ a: [1] }), 'bf61618101ff'],
    [indefinite(new Map([[1, 2]])), 'bf0102ff'],
  ])('are written from a value, by any codec (%#)', (value, hex) => {
    for (const write of [encode, codec.encode]) expect(toHex(write(value))).toBe(hex);
  });

  test('a map with a long head loses it', () => {
    const map = new Map(Array.from({ length: 300 }, (_, key) => [key, key]));
    expect(toHex(encode(indefinite(map)))).toBe(`bf${toHex(encode(map)).slice(6)}ff`);
  });

  test.each([indefinite([]), indefinite({}), chunked(fromHex('0102'), 1)])(
    'a deterministic codec refuses them (%#)',
    (value) => {
      const unsorted = createCodec({ extensions: deterministic({ keyOrder: 'any' }) });
      for (const { encode } of [sorted, unsorted])
        expect(thrown(() => encode(value)).code).toBe('indefinite-length');
    },
  );

  test.each([() => indefinite('a'), () => indefinite(new Set()), () => chunked([1]), () => chunked('a', 3)])(
    'wrong arguments are refused (%#)',
    (mark) => expect(thrown(mark).code).toBe('invalid-value'),
  );
});

describe('tag 259', () => {
  test.each(['d90103a100a0', 'a100a0', 'a100d90103a0'])('%s is written back as it came', (hex) => {
    expect(toHex(codec.encode(codec.decode(fromHex(hex))))).toBe(hex);
  });

  test('deterministic output does not depend on it', () => {
    expect(toHex(sorted.encode(sorted.decode(fromHex('d90103a100a0'))))).toBe('a100a0');
  });

  test('it is left out where it is refused', () => {
    const untagged = codec.extend({ extensions: restrictTags({ refuse: [259] }) });
    expect(toHex(untagged.encode(new Map([['a', 1]])))).toBe('a1616101');
  });
});

describe('tag 24 around an item that is well formed but invalid', () => {
  test.each([
    ['c001', 'tag-content'],
    ['61ff', 'invalid-utf8'],
    ['82a20100010002', 'duplicate-key'],
  ])('%s keeps its bytes, and has no value', (inner, code) => {
    const bytes = encode([new Tagged(24, fromHex(inner)), 1]);
    const [embedded, next] = codec.decode(bytes);
    expect([embedded instanceof Embedded, toHex(embedded.bytes), next]).toEqual([true, inner, 1]);
    expect(thrown(() => embedded.value).code).toBe(code);
    expect(codec.encode([embedded, 1])).toEqual(bytes);
  });

  test.each(['82c001', 'c00100', '82c001ff'])('%s is still malformed', (inner) => {
    expect(thrown(() => codec.decode(encode(new Tagged(24, fromHex(inner))))).code).toBe('bad-embedded');
  });

  test("the codec's rules hold after the fault too", () => {
    expect(thrown(() => sorted.decode(fromHex('d8184582c0011801'))).code).toBe('long-head');
  });

  test('bytes that the codec would refuse are not written', () => {
    expect(thrown(() => codec.encode(new Embedded(0, fromHex('82')))).code).toBe('unreadable');
  });

  test.each(['5a61616161', '7a61616161', '9a61616161', '85bb0000000100000000', '829a02000000'])(
    'a false length in %s does not pass for a large item',
    (inner) => {
      for (const limits of [{}, { maxItems: 3 }]) {
        for (const value of [new Embedded(0, fromHex(inner)), new Tagged(24, fromHex(inner))])
          expect(thrown(() => codec.extend(limits).encode(value)).code).toBe('unreadable');
      }
    },
  );

  test('an item that is only too large to read is still written', () => {
    const small = codec.extend({ maxArrayLength: 1 });
    expect(small.encode(new Tagged(24, fromHex('820102')))).toEqual(fromHex('d81843820102'));
  });
});

test.each([
  [
    { a: 1, b: 2 },
    { b: 2, a: 1 },
  ],
  [1, 1n],
  [fromHex('01'), fromHex('01')],
  [
    [
      new Map([
        [1, 0],
        [2, 0],
      ]),
    ],
    [
      new Map([
        [2, 0],
        [1, 0],
      ]),
    ],
  ],
])('a set that would be read as having a repeat is not written (%#)', (a, b) => {
  for (const { encode } of [codec, sorted])
    expect(thrown(() => encode(new Set([a, b])))).toMatchObject({
      name: 'EncodeError',
      code: 'duplicate-member',
    });
});

test('a BigFloat gives the number that its decimal digits give', () => {
  const mantissas = fc.oneof(fc.bigInt(-(2n ** 70n), 2n ** 70n), fc.bigInt(-9n, 9n));
  const exponents = fc.oneof(fc.integer({ min: -1200, max: -1000 }), fc.integer({ min: -1100, max: 1100 }));
  const exactly = (mantissa, exponent) =>
    exponent < 0
      ? Number(`${mantissa * 5n ** BigInt(-exponent)}e${exponent}`)
      : Number(mantissa << BigInt(exponent));
  fc.assert(
    fc.property(mantissas, exponents, (mantissa, exponent) =>
      Object.is(new BigFloat(mantissa, exponent).toNumber(), exactly(mantissa, exponent)),
    ),
    { seed: 1, numRuns: 5000 },
  );
  expect(new BigFloat(1, 1023).toNumber()).toBe(2 ** 1023);
});
