import { createCodec } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import * as s from '@cborkit/schema';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '#test/bytes';
import { describeBoth, mismatch, unfit } from './support.js';

const plain = createCodec();
const hexOf = (value) => toHex(plain.encode(value));
const Pair = s.struct({ a: s.int(), b: s.text() });

describeBoth('structs', ({ bind, decode, encode, decodeError, encodeError, roundTrip }) => {
  test('fields come in any order, and in any form of head', () => {
    const { decode: read } = bind(Pair);
    for (const hex of [
      'a261610161626178',
      'a261626178616101',
      'bf7801610 17f6162ff6178ff',
      'a261610161626178',
    ]) {
      expect(read(fromHex(hex))).toStrictEqual({ a: 1, b: 'x' });
    }
  });

  test('null, empty and absent stay distinct', () => {
    const txs = s.union([s.null(), s.array(s.bytes()), s.bytes(), s.record(s.any())]);
    const Block = s.struct({ txs: s.optional(txs) });
    roundTrip(Block, {}, 'a0');
    for (const [value, hex] of [
      [null, 'f6'],
      [[], '80'],
      [new Uint8Array(), '40'],
      [{}, 'a0'],
    ]) {
      roundTrip(Block, { txs: value }, `a163747873${hex}`);
    }
    expect(decodeError(s.array(s.bytes()), 'f6')).toMatchObject(mismatch);
    expect(decode(s.nullAsEmpty(s.array(s.bytes())), 'f6')).toStrictEqual([]);
    expect(encodeError(s.nullAsEmpty(s.array(s.bytes())), null)).toMatchObject(unfit);
  });

  test('undefined is an absent field, unless the schema holds it', () => {
    expect(encode(s.struct({ a: s.optional(s.text()) }), { a: undefined })).toBe('a0');
    const Loose = s.struct({ a: s.optional(s.any()) });
    roundTrip(Loose, { a: undefined }, 'a16161f7');
    expect(encode(Loose, { a: undefined }, createCodec({ undefinedProperties: 'omit' }))).toBe('a0');
  });

  test('defaults are made anew, and written', () => {
    const Settings = s.struct({
      n: s.field(s.int(), { default: 5 }),
      l: s.field(s.array(s.int()), { default: () => [] }),
    });
    const bound = bind(Settings);
    bound.decode(fromHex('a0')).l.push(1);
    expect(bound.decode(fromHex('a0'))).toStrictEqual({ n: 5, l: [] });
    expect(encode(Settings, {})).toBe(hexOf({ n: 5, l: [] }));
  });

  test('omitEmpty leaves out only what comes back the same', () => {
    const omit = (schema) => s.field(schema, { omitEmpty: true });
    const Sparse = s.struct({
      t: omit(s.text()),
      f: omit(s.float64()),
      b: omit(s.boolean()),
      w: omit(s.int64()),
      l: omit(s.nullable(s.array(s.int()))),
    });
    const empty = { t: '', f: 0, b: false, w: 0n, l: null };
    roundTrip(Sparse, empty, 'a0');
    roundTrip(Sparse, { ...empty, f: -0, l: [] }, 'a2 6166f98000 616c80');
  });

  test('the head shrinks with the number of fields written', () => {
    const names = Array.from({ length: 300 }, (_, index) => `k${index}`);
    const Wide = s.struct(Object.fromEntries(names.map((name) => [name, s.optional(s.int())])));
    for (const size of [0, 23, 24, 255, 256, 300]) {
      const value = Object.fromEntries(names.slice(0, size).map((name, index) => [name, index]));
      roundTrip(Wide, value, hexOf(value));
    }
  });

  test('integer keys match integers only', () => {
    const Key = s.struct({ kty: s.field(s.int(), { key: 1 }), crv: s.field(s.int(), { key: -1 }) });
    roundTrip(Key, { kty: 2, crv: 1 }, 'a201022001');
    for (const key of ['6131', 'f93c00']) {
      expect(decodeError(Key, `a2${key}022001`)).toMatchObject({ code: 'missing-field', path: ['kty'] });
    }
  });

  test('unknown fields are ignored, refused or kept', () => {
    const hex = 'a3 6178f5 616101 0580';
    expect(decode(s.struct({ a: s.int() }), hex)).toStrictEqual({ a: 1 });
    const Strict = s.struct({ a: s.int() }, { unknown: 'refuse' });
    expect(decodeError(Strict, hex)).toMatchObject({ code: 'unknown-field', offset: 1, path: ['x'] });
    expect(encodeError(Strict, { a: 1, x: 2 })).toMatchObject({ code: 'unknown-field', path: ['x'] });
    const Open = s.struct({ a: s.optional(s.int()), others: s.rest() });
    const kept = decode(Open, hex);
    expect(kept).toStrictEqual({
      a: 1,
      others: new Map([
        ['x', true],
        [5, []],
      ]),
    });
    expect(encode(Open, kept)).toBe('a36161016178f50580');
    expect(encode(Open, {})).toBe('a0');
    expect(encodeError(Open, { others: new Map([['a', 'x']]) }).code).toBe('duplicate-key');
    expect(encodeError(Open, { others: { x: 1 } })).toMatchObject(unfit);
  });

  test.each([
    ['a known field', '616101 616102'],
    ['a known field in another form', '616101 78016102'],
    ['an unknown field', '617801 617802'],
    ['unknown byte strings', '410101 5f4101ff02'],
    ['unknown arrays', '810101 81180102'],
  ])('duplicates follow the policy: %s', (_, entries) => {
    const Open = s.struct({ a: s.optional(s.int()), others: s.rest() });
    for (const schema of [Open, s.struct({ a: s.optional(s.int()) })]) {
      expect(decodeError(schema, `a2${entries}`)).toMatchObject({ code: 'duplicate-key', offset: 4 });
    }
    for (const [duplicateKeys, expected] of [
      ['first', 1],
      ['last', 2],
    ]) {
      const { a, others } = decode(Open, `a2${entries}`, createCodec({ duplicateKeys }));
      expect(a ? [a] : [...others.values()]).toEqual([expected]);
    }
  });

  test('structs as arrays', () => {
    const shape = { x: s.int(), y: s.field(s.int(), { omitEmpty: true }), z: s.optional(s.int()) };
    const Point = s.struct(shape, { as: 'array' });
    roundTrip(Point, { x: 1, y: 0 }, '8101');
    roundTrip(Point, { x: 1, y: 0, z: 3 }, '83010003');
    expect(decode(Point, '9f0102ff')).toStrictEqual({ x: 1, y: 2 });
    for (const hex of ['80', '9fff', '8401020304', '9f01020304ff']) {
      expect(decodeError(Point, hex)).toMatchObject({ ...mismatch, offset: 0 });
    }
    expect(decode(s.struct(shape, { as: 'array', unknown: 'ignore' }), '8401020304')).toEqual({
      x: 1,
      y: 2,
      z: 3,
    });
    const Open = s.struct({ ...shape, more: s.rest(s.int()) }, { as: 'array' });
    roundTrip(Open, { x: 1, y: 2, z: 3, more: [4] }, '8401020304');
    expect(encodeError(Open, { x: 1, more: [4] })).toMatchObject({ code: 'missing-field', path: ['z'] });
  });

  test.each(['__proto__', 'constructor', 'toString', '"\\\n\u2028`);throw 1//', '0', ''])(
    '%j is an ordinary key',
    (name) => {
      const value = Object.fromEntries([[name, { a: 1, b: '' }]]);
      for (const schema of [
        s.struct({ [name]: Pair }),
        s.struct({ [name]: s.optional(Pair) }),
        s.record(Pair),
      ]) {
        const decoded = decode(schema, hexOf(value));
        expect(Object.entries(decoded)).toEqual(Object.entries(value));
        expect(Object.getPrototypeOf(decoded)).toBe(Object.prototype);
        expect(encode(schema, decoded)).toBe(hexOf(value));
      }
      expect(encode(s.struct({ [name]: s.optional(Pair) }), {})).toBe('a0');
      expect(encodeError(s.struct({ [name]: s.any() }), {}).code).toBe('missing-field');
    },
  );

  test('errors give the path, what was expected and what was found', () => {
    const List = s.struct({ items: s.array(Pair) });
    const value = {
      items: [
        { a: 1, b: 'x' },
        { a: 1, b: 2 },
      ],
    };
    expect(decodeError(List, hexOf(value))).toEqual({
      ...mismatch,
      message: 'expected text, found 2 at offset 22 in $["items"][1]["b"]',
      offset: 22,
      path: ['items', 1, 'b'],
    });
    expect(encodeError(List, value).message).toBe('expected text, found 2 in $["items"][1]["b"]');
    expect(decodeError(Pair, 'a1616101').message).toBe(
      'expected text, found no such field at offset 0 in $["b"]',
    );
  });

  test.each([[new Map([['a', 1]])], [new Date()], [[]], [null]])('%o never becomes an empty map', (value) => {
    expect(encodeError(s.struct({ a: s.optional(s.int()) }), value)).toMatchObject(unfit);
    expect(encodeError(s.record(s.int()), value)).toMatchObject(unfit);
  });

  test('deterministic order holds for fields, kept fields, records and maps', () => {
    const keyed = (key) => s.field(s.int(), { key, optional: true });
    const Keys = s.struct({ t: keyed('t'), a: keyed(-1), b: keyed(24), others: s.rest() });
    const bytewise = createCodec({ extensions: [deterministic()] });
    const lengthFirst = createCodec({ extensions: [deterministic({ keyOrder: 'length-first' })] });
    const value = { a: 0, b: 0, others: new Map() };
    roundTrip(Keys, value, 'a21818002000', bytewise);
    roundTrip(Keys, value, 'a22000181800', lengthFirst);
    roundTrip(Keys, { ...value, others: new Map([[25, 1]]) }, 'a3 181800 181901 2000', bytewise);
    roundTrip(s.record(s.int()), { bb: 1, c: 2, a: 3 }, 'a3 616103 616302 62626201', bytewise);
    roundTrip(
      s.map(s.int(), s.int()),
      new Map([
        [-1, 0],
        [24, 0],
      ]),
      'a21818002000',
      bytewise,
    );
    const refused = { name: 'UnacceptableItemError' };
    for (const hex of [
      'a22000181800',
      'a2 0200 0100',
      'a1 3800 00',
      'a1 20 1800',
      'bfff',
      'a1 05 1801',
      'a1 05 fa3f800000',
    ]) {
      expect(decodeError(Keys, hex, bytewise)).toMatchObject(refused);
      expect(decodeError(s.struct({ a: keyed(-1), b: keyed(24) }), hex, bytewise)).toMatchObject(refused);
    }
    expect(decodeError(Pair, 'a261626178616101', bytewise)).toMatchObject({ ...refused, offset: 5 });
    expect(decodeError(s.record(s.int()), 'a2616201616101', bytewise)).toMatchObject(refused);
    expect(decodeError(s.array(s.float64()), '81fb3ff0000000000000', bytewise)).toMatchObject(refused);
  });
});
