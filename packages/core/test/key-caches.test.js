import { createCodec, encode } from '@cborkit/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const names = [
  '',
  'a',
  'ab',
  'abc',
  'abcd',
  'abce',
  'abcdefg',
  'abcdefh',
  '1',
  'é',
  '__proto__',
  'k'.repeat(30),
];
const { entries } = fc.letrec((tie) => ({
  entries: fc.array(
    fc.tuple(fc.constantFrom(...names), fc.oneof({ maxDepth: 2 }, fc.nat(), tie('entries'))),
    {
      maxLength: 4,
    },
  ),
}));

// Written by hand, since the encoder would not write a duplicate key.
const toBytes = (value) =>
  Array.isArray(value)
    ? Buffer.concat([Uint8Array.of(0xa0 + value.length), ...value.flat().map(toBytes)])
    : encode(value);
const toObject = (value, entriesOf) =>
  typeof value === 'object'
    ? Object.fromEntries([...entriesOf(value)].map(([key, item]) => [key, toObject(item, entriesOf)]))
    : value;
const outcome = (action) => {
  try {
    return JSON.stringify(action());
  } catch ({ code, offset, path }) {
    return { code, offset, path };
  }
};

test.each(['refuse', 'first', 'last'])('predicted keys read as uncached ones do (%s)', (duplicateKeys) => {
  const cached = createCodec({ duplicateKeys });
  const uncached = createCodec({ duplicateKeys, maps: 'map' });
  const agrees = (value, cut) => {
    const bytes = toBytes(value).subarray(0, cut);
    const expected = outcome(() => toObject(uncached.decode(bytes), (map) => map));
    expect(outcome(() => cached.decode(bytes))).toEqual(expected);
  };
  fc.assert(fc.property(entries, fc.nat(400), agrees), { seed: 2, numRuns: 5000 });
});

test('predicted keys are written as uncached ones are', () => {
  const uncached = createCodec({ invalidText: 'replace' });
  const agrees = (value) => {
    const object = toObject(value, (list) => list);
    expect(encode(object)).toEqual(uncached.encode(object));
  };
  fc.assert(fc.property(entries, agrees), { seed: 3, numRuns: 2000 });
});

test('results stay right while the caches fill and start afresh', () => {
  const codec = createCodec();
  for (let round = 0; round < 30; round++) {
    const value = Array.from({ length: 10_000 }, (_, n) => ({ [`k${n}`]: n, same: { id: n } }));
    expect(JSON.stringify(codec.decode(codec.encode(value)))).toBe(JSON.stringify(value));
  }
});

test('a key check sees a known key in a new place', () => {
  const checkKey = (start, previousStart, previousEnd, { input }) => {
    if (previousEnd > previousStart && input[start + 1] < input[previousStart + 1])
      throw new Error('unordered');
  };
  const codec = createCodec({ extensions: { name: 'ordered', read: { checkKey } } });
  for (const hex of ['a2616100616200', 'a1616200']) codec.decode(fromHex(hex));
  expect(thrown(() => codec.decode(fromHex('a2616200616100'))).offset).toBe(4);
});

test.each(['keep', 'omit'])(
  'dictionaries and records may take turns in a place (%s)',
  (undefinedProperties) => {
    const cached = createCodec({ undefinedProperties });
    const uncached = createCodec({ undefinedProperties, invalidText: 'replace' });
    const objectOf = ([prefix, size, gap]) =>
      Object.fromEntries(
        Array.from({ length: size }, (_, n) => [prefix + n, n % gap ? { id: n } : undefined]),
      );
    const object = fc
      .tuple(fc.constantFrom('', 'k'), fc.constantFrom(0, 1, 24, 128, 129, 256), fc.constantFrom(1, 2, 1000))
      .map(objectOf);
    const agrees = (objects) => {
      expect(toHex(cached.encode({ objects }))).toBe(toHex(uncached.encode({ objects })));
    };
    fc.assert(fc.property(fc.array(object, { maxLength: 3 }), agrees), { seed: 6, numRuns: 300 });
  },
);

test('a dictionary is checked as a record is', () => {
  const cyclic = { 1: {} };
  cyclic[1].back = cyclic;
  const shrinking = {
    get 1() {
      delete this[2];
      return 1;
    },
    2: 2,
  };
  const refusal = (value) => thrown(() => createCodec().encode(value));
  expect(refusal(cyclic)).toMatchObject({ code: 'cycle', path: ['1', 'back'] });
  expect(refusal({ 1: 1, 2: Symbol() })).toMatchObject({ code: 'unmapped', path: ['2'] });
  expect(refusal(Object.assign(Object.create({ inherited: 1 }), { 1: 1 })).code).toBe('unmapped');
  expect(toHex(createCodec().encode(shrinking))).toBe('a1613101');
});
