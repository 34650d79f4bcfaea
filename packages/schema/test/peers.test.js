// Exact bytes for demanding peers, and the tags that a codec gives a meaning to.
import { createCodec } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { ctap2 } from '@cborkit/preset-webauthn';
import * as s from '@cborkit/schema';
import { strictFloat } from '@cborkit/strict-float';
import { bignums, decimalsAsNumbers, standardTags } from '@cborkit/tags';
import { expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';
import { describeBoth, mismatch, unfit } from './support.js';

const codecOf = (...extensions) => createCodec({ extensions });
const standard = codecOf(standardTags());
const fixed = { fixedWidth: true };

describeBoth('exact bytes', ({ bind, decode, encode, decodeError, encodeError, roundTrip }) => {
  test('each float has the width of its field', () => {
    const Reading = s.struct({
      a: s.float16(fixed),
      b: s.float32(fixed),
      c: s.float64(fixed),
      d: s.float64(),
    });
    const hex = 'a4 6161f93e00 6162fa3fc00000 6163fb3ff8000000000000 6164f93e00';
    for (const codec of [undefined, codecOf(ctap2()), codecOf(strictFloat())]) {
      roundTrip(Reading, { a: 1.5, b: 1.5, c: 1.5, d: 1.5 }, hex, codec);
    }
    roundTrip(s.array(s.float64(fixed)), [0, NaN], '82 fb0000000000000000 fb7ff8000000000000');
    roundTrip(s.array(s.nullable(s.float32(fixed))), [1, null], '82 fa3f800000 f6');
    expect(decode(s.float32(fixed), 'f93e00')).toBe(1.5);
  });

  test.each([
    [s.float32(fixed), deterministic()],
    [s.float32(fixed), strictFloat({ encodeWidth: 64 })],
    [s.indefinite(s.array(s.int())), deterministic()],
    [s.chunked(s.bytes()), deterministic({ keyOrder: 'any' })],
  ])('a form that the codec rules out is a conflict: %#', (schema, extension) => {
    expect(thrown(() => bind(schema, codecOf(extension)))).toMatchObject({
      name: 'ConfigError',
      code: 'conflict',
    });
  });

  test('Plutus data has indefinite lists, and chunks of 64 bytes', () => {
    const Fields = s.indefinite(s.array(s.lazy(() => Data)), { empty: 'definite' });
    const Data = s.union([s.tagged(121, Fields), s.chunked(s.anyInt()), s.chunked(s.bytes())]);
    const codec = codecOf(bignums());
    const full = `5840${'00'.repeat(64)}`;
    roundTrip(Data, [1, new Uint8Array(65)], `d879 9f 01 5f ${full} 4100 ff ff`, codec);
    roundTrip(Data, [[], new Uint8Array(64)], `d879 9f d87980 ${full} ff`, codec);
    roundTrip(Data, 2n ** 512n, `c2 5f 584001${'00'.repeat(63)} 4100 ff`, codec);
    roundTrip(Data, -(2n ** 64n) - 1n, 'c3 49 010000000000000000', codec);
  });

  test('any array or map can be indefinite, and any string chunked', () => {
    roundTrip(s.indefinite(s.array(s.int())), [], '9fff');
    roundTrip(s.indefinite(s.array(s.int())), Array(300).fill(1), `9f${'01'.repeat(300)}ff`);
    roundTrip(s.indefinite(s.tagged(300, s.struct({ a: s.int() }))), { a: 1 }, 'd9012c bf616101ff');
    roundTrip(s.indefinite(s.nullable(s.tuple([s.int()]))), null, 'f6');
    roundTrip(s.chunked(s.text(), 3), 'aaé水', '7f 626161 62c3a9 63e6b0b4 ff');
    roundTrip(s.chunked(s.embedded(s.text()), 2), 'ab', '5f 426261 4162 ff');
    expect(encodeError(s.chunked(s.text(), 2), '水').code).toBe('out-of-range');
    expect(thrown(() => bind(s.indefinite(s.text()))).code).toBe('invalid-schema');
    expect(thrown(() => bind(s.chunked(s.array(s.bytes())))).code).toBe('invalid-schema');
  });

  test('a map with repeated keys is a list of pairs', () => {
    const Metadata = s.map(s.int(), s.pairs(s.int(), s.text()));
    const entries = [
      [1, 'a'],
      [1, 'b'],
    ];
    roundTrip(Metadata, new Map([[1, entries]]), 'a101a2016161016162');
    const Pairs = s.pairs(s.int(), s.text());
    expect(decodeError(Pairs, 'a10102')).toMatchObject({ ...mismatch, path: [1] });
    expect(encodeError(Pairs, [[1]])).toMatchObject(unfit);
    const sorted = codecOf(deterministic());
    expect(
      encode(
        Pairs,
        [
          [2, ''],
          [1, ''],
        ],
        sorted,
      ),
    ).toBe('a201600260');
    expect(encodeError(Pairs, entries, sorted).code).toBe('duplicate-key');
    expect(decodeError(Pairs, 'a202600160', sorted).name).toBe('UnacceptableItemError');
  });

  test("a codec's own Map is read", () => {
    const map = new Map([['a', 1]]);
    const bytes = standard.encode(map);
    const Counts = s.map(s.text(), s.int());
    for (const schema of [
      Counts,
      s.nullable(Counts),
      s.union([s.int(), Counts]),
      s.choice([s.int(), Counts]),
      s.union([s.record(s.int()), s.any()]),
    ]) {
      expect(bind(schema, standard).decode(bytes)).toStrictEqual(map);
    }
    expect(bind(s.struct({ a: s.int() }), standard).decode(bytes)).toStrictEqual({ a: 1 });
    expect(encode(Counts, map, standard)).toBe('a1616101');
    expect(decodeError(Counts, 'd90103a0')).toMatchObject(mismatch);
  });

  test("a codec's own bignums are read and written", () => {
    const hex = 'c249400000000000000000';
    for (const schema of [
      s.anyInt(),
      s.nullable(s.anyInt()),
      s.union([s.uint8(), s.float64(), s.anyInt()]),
    ]) {
      roundTrip(schema, 2n ** 70n, hex, standard);
      expect(decodeError(schema, hex)).toMatchObject(mismatch);
      expect(encodeError(schema, 2n ** 70n)).toMatchObject(unfit);
    }
    expect(decode(s.uint64(), 'c24101', standard)).toBe(1n);
    expect(decode(s.float64(), hex, standard)).toBe(2 ** 70);
    for (const schema of [s.uint64(), s.int(), s.text()]) {
      expect(decodeError(schema, hex, standard)).toMatchObject({ ...mismatch, offset: 0 });
    }
  });

  test('decimals are numbers where the codec makes them so', () => {
    const codec = codecOf(decimalsAsNumbers());
    for (const schema of [s.number(), s.float64(), s.union([s.text(), s.int(), s.number()])]) {
      expect(decode(s.struct({ v: schema }), 'a16176 c4822018e7', codec)).toEqual({ v: 23.1 });
      expect(decodeError(schema, 'c4822018e7', standard)).toMatchObject(mismatch);
    }
    expect(decodeError(s.int(), 'c4822018e7', codec)).toMatchObject(mismatch);
  });

  test('a choice refuses a tag that an earlier member would read through', () => {
    const Either = s.choice([s.anyInt(), s.tagged(2, s.bytes())]);
    roundTrip(Either, fromHex('01'), 'c24101');
    expect(encodeError(Either, fromHex('01'), standard).code).toBe('ambiguous-value');
  });
});
