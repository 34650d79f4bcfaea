import { createCodec, InvalidError, Tagged } from '@cborkit/core';
import { Raw } from '@cborkit/raw';
import * as s from '@cborkit/schema';
import { dates } from '@cborkit/tags';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '#test/bytes';
import { describeBoth, mismatch, unfit } from './support.js';

describeBoth('composites', ({ bind, decode, encode, decodeError, encodeError, roundTrip }) => {
  test('arrays and tuples check their length, definite or not', () => {
    const Pair = s.tuple([s.int(), s.text()]);
    roundTrip(Pair, [1, 'a'], '82016161');
    expect(decode(Pair, '9f016161ff')).toEqual([1, 'a']);
    for (const schema of [Pair, s.array(s.any(), { min: 2, max: 2 })]) {
      for (const hex of ['8101', '9f01ff', '8301616101', '9f01616101ff']) {
        expect(decodeError(schema, hex)).toMatchObject({ ...mismatch, offset: 0, path: [] });
      }
      expect(encodeError(schema, [1])).toMatchObject(unfit);
    }
    expect(encodeError(s.array(s.int()), new Array(1))).toMatchObject({ ...unfit, path: [0] });
  });

  test('maps and records', () => {
    const ByHash = s.map(s.bytes(1), s.int());
    roundTrip(ByHash, new Map([[fromHex('01'), 2]]), 'a1410102');
    expect(decodeError(ByHash, 'a2410102410103').code).toBe('duplicate-key');
    expect(
      encodeError(
        ByHash,
        new Map([
          [fromHex('01'), 2],
          [fromHex('01'), 3],
        ]),
      ).code,
    ).toBe('duplicate-key');
    roundTrip(
      s.record(s.int()),
      { 999: 1, [2 ** 30]: 2, a: 3 },
      'a3 6339393901 6a3130373337343138323402 616103',
    );
    expect(decodeError(s.record(s.int()), 'a10102')).toMatchObject(mismatch);
    expect(decodeError(s.record(s.int()), 'a2616101616102').code).toBe('duplicate-key');
    expect(decode(s.record(s.int()), 'a2616101616102', createCodec({ duplicateKeys: 'last' }))).toEqual({
      a: 2,
    });
  });

  test('tags and embedded items', () => {
    roundTrip(s.tagged(24, s.embedded(s.array(s.int()))), [1], 'd818428101');
    roundTrip(s.embedded(s.text()), 'a'.repeat(300), `59012f79012c${'61'.repeat(300)}`);
    roundTrip(
      s.tagged(2n ** 64n - 1n, s.int(), { boxed: true }),
      new Tagged(2n ** 64n - 1n, 1),
      'dbffffffffffffffff01',
    );
    expect(decodeError(s.tagged(1, s.int()), 'c201').message).toBe('expected tag 1, found tag 2 at offset 0');
    expect(decodeError(s.tagged(1, s.int()), '01')).toMatchObject(mismatch);
    expect(decodeError(s.int(), 'c101')).toMatchObject(mismatch);
    expect(decodeError(s.embedded(s.int()), '420101').code).toBe('bad-embedded');
  });

  test('recursion ends in a LimitError, and a cycle is named', () => {
    const Tree = s.struct({ kids: s.array(s.lazy(() => Tree)) });
    roundTrip(Tree, { kids: [{ kids: [] }] }, 'a1646b69647381a1646b69647380');
    expect(decodeError(Tree, 'a1646b69647381'.repeat(5000)).code).toBe('max-depth');
    const cycle = { kids: [] };
    cycle.kids.push(cycle);
    expect(encodeError(Tree, cycle)).toMatchObject({ code: 'cycle', path: ['kids', 0] });
    const Tags = s.tagged(
      1,
      s.lazy(() => Tags),
    );
    expect(decodeError(Tags, 'c1'.repeat(5000)).code).toBe('max-depth');
    const Loop = s.union([s.int(), s.lazy(() => Loop)]);
    expect(() => bind(Loop)).toThrow(/contain itself/);
  });

  test('transforms convert, and keep what they throw', () => {
    const Link = s.transform(s.text(), { decode: (text) => new URL(text), encode: (url) => url.href });
    roundTrip(Link, new URL('a:b'), '63613a62');
    expect(decodeError(s.array(Link), '816121')).toMatchObject({
      code: 'transform-failed',
      offset: 1,
      path: [0],
    });
    expect(encodeError(Link, null)).toMatchObject({ name: 'EncodeError', code: 'transform-failed' });
    const refuse = () => {
      throw new InvalidError('no', { code: 'mine' });
    };
    expect(decodeError(s.transform(s.int(), { decode: refuse, encode: refuse }), '01').code).toBe('mine');
  });

  test('any and instance go through the codec', () => {
    const codec = createCodec({ extensions: [dates()] });
    roundTrip(s.tuple([s.any(), s.instance(Date)]), [new Date(1000), new Date(2000)], '82c101c102', codec);
    expect(decodeError(s.instance(Date), 'c101').message).toContain('expected an instance of Date');
  });

  test('custom schemas run on the reader and writer', () => {
    const Negated = s.custom({
      expected: 'an integer',
      kinds: ['integer'],
      test: Number.isInteger,
      bind(codec) {
        const { read, write } = bind(s.int8(), codec);
        return { read: (reader) => -read(reader), write: (value, writer) => write(-value, writer) };
      },
    });
    roundTrip(s.array(s.union([s.text(), Negated])), [-1, 'a'], '82016161');
    expect(encodeError(Negated, 'a')).toMatchObject(unfit);
  });

  test('a raw field is written back byte for byte', () => {
    const Signed = s.tuple([s.raw(), s.int()]);
    roundTrip(Signed, [new Raw(fromHex('9f1801ff')), 2], '829f1801ff02');
    expect(decodeError(Signed, '829f1c').name).toBe('MalformedError');
    expect(encodeError(Signed, [fromHex('01'), 2])).toMatchObject(unfit);
  });

  test('original bytes are written back until the value changes', () => {
    const Kept = s.withBytes(s.array(s.withBytes(s.int())));
    const kept = decode(Kept, '9f18011802ff');
    expect([toHex(kept.bytes), toHex(kept.value[0].bytes), kept.value[0].value]).toEqual([
      '9f18011802ff',
      '1801',
      1,
    ]);
    expect(encode(Kept, kept)).toBe('9f18011802ff');
    expect(encode(Kept, structuredClone(kept))).toBe('9f18011802ff');
    kept.value[1].value = 3;
    expect(encode(Kept, kept)).toBe('82180103');
    expect(encode(Kept, { value: [{ value: 1 }] })).toBe('8101');
    expect(encodeError(Kept, { value: [], bytes: fromHex('81') }).code).toBe('bad-original');
  });

  test('original bytes nest through embedded items', () => {
    const Onion = s.withBytes(s.nullable(s.embedded(s.lazy(() => Onion))));
    let bytes = fromHex('f6');
    for (let level = 0; level < 60; level++) bytes = Uint8Array.of(0x58, bytes.length, ...bytes);
    expect(encode(Onion, decode(Onion, toHex(bytes)))).toBe(toHex(bytes));
  });

  test('copies of nested original bytes count against the limits', () => {
    const Nest = s.withBytes(s.union([s.bytes(), s.array(s.lazy(() => Nest))]));
    const hex = `${'81'.repeat(200)}590400${'00'.repeat(1024)}`;
    expect(decodeError(Nest, hex, createCodec({ maxItems: 10_000 })).code).toBe('max-items');
  });

  test('a bound schema has the whole interface of a codec', () => {
    const bound = bind(s.int());
    expect(bound.decodeFirst(fromHex('01ff'))).toEqual({ value: 1, rest: fromHex('ff') });
    expect(decodeError(s.int(), '0101').code).toBe('trailing-bytes');
    expect(bound.encodeInto(500, new Uint8Array(9))).toBe(3);
  });
});
