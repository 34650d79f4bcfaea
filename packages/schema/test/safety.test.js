import { createCodec } from '@cborkit/core';
import { decodeJson, encodeJson } from '@cborkit/json';
import * as s from '@cborkit/schema';
import { standardTags } from '@cborkit/tags';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';
import { describeBoth, summary } from './support.js';

const plain = createCodec();
const hexOf = (value) => toHex(plain.encode(value));
const many = (hex, count = 2000) => `99${count.toString(16).padStart(4, '0')}${hex.repeat(count)}`;

function outcome(action) {
  try {
    return { value: action() };
  } catch ({ code, offset }) {
    return { code, offset };
  }
}

describeBoth('safety', ({ bind, decode, decodeError }) => {
  const Header = s.struct({ alg: s.field(s.int(), { key: 1, optional: true }), others: s.rest() });

  test.each([
    'a2 0126 f93c0027',
    'a2 f93c0027 0126',
    'a2 0126 c2410127',
    'a2 0226 f9400027',
    'a2 a20102030400 a20304010201',
  ])('%s has a duplicate for every reader', (hex) => {
    const codec = createCodec({ extensions: standardTags() });
    const expected = outcome(() => codec.decode(fromHex(hex)));
    expect(expected.code).toBe('duplicate-key');
    const Ignoring = s.struct({ alg: s.field(s.int(), { key: 1, optional: true }) });
    for (const schema of [Header, Ignoring, s.map(s.any(), s.any())]) {
      expect(decodeError(schema, hex, codec)).toMatchObject(expected);
    }
    expect(decodeError(s.struct({}), `a100${hex}`, codec).code).toBe('duplicate-key');
  });

  test('a warm reader finds the duplicates that the codec does', () => {
    const keys = fc.constantFrom(
      '6161',
      '780161',
      '6162',
      '6163',
      '6135',
      '01',
      '1801',
      '02',
      'f94000',
      '4101',
    );
    const maps = fc.tuple(fc.array(keys, { maxLength: 5 }), fc.boolean()).map(([list, isOpen]) => {
      const entries = list.map((key, index) => `${key}0${index}`).join('');
      return fromHex(isOpen ? `bf${entries}ff` : `a${list.length}${entries}`);
    });
    const fields = { a: s.optional(s.int()), n: s.field(s.int(), { key: 1, optional: true }) };
    for (const duplicateKeys of ['refuse', 'first', 'last']) {
      const codec = createCodec({ duplicateKeys, maps: 'map' });
      const [ignoring, keeping] = [fields, { ...fields, more: s.rest() }].map((shape) =>
        bind(s.struct(shape), codec),
      );
      const split = (map) => {
        const [a, n] = ['a', 1].map((key) => map.get(key));
        return { a, n, more: new Map([...map].filter(([key]) => key !== 'a' && key !== 1)) };
      };
      fc.assert(
        fc.property(maps, (bytes) => {
          const expected = outcome(() => split(codec.decode(bytes)));
          expect(outcome(() => keeping.decode(bytes))).toEqual(expected);
          delete expected.value?.more;
          expect(outcome(() => ignoring.decode(bytes))).toEqual(expected);
        }),
        { seed: 8949, numRuns: 400 },
      );
    }
  });

  test('ever-new keys and orders change no result', () => {
    const records = bind(s.record(s.int()));
    const structs = bind(s.struct({ a: s.field(s.int(), { default: 7 }) }));
    for (let round = 0; round < 18_000; round++) {
      const value = round % 2 ? { [`k${round}`]: 1, a: round } : { [`k${round}`]: 1 };
      const bytes = plain.encode(value);
      if (
        JSON.stringify(records.decode(bytes)) !== JSON.stringify(value) ||
        structs.decode(bytes).a !== (value.a ?? 7)
      ) {
        expect.fail(`round ${round}`);
      }
    }
  });

  const toObject = { decode: () => ({}), encode: () => 0 };
  test.each([
    ['raw items', s.raw(), '00'],
    ['original bytes', s.withBytes(s.int()), '00'],
    ['empty arrays', s.array(s.int()), '80'],
    ['bigints', s.uint64(), '00'],
    ['defaults', s.struct({ a: s.field(s.array(s.int()), { default: () => [] }) }), 'a0', 150],
    ['kept fields', s.struct({ more: s.rest() }), 'a0', 150],
    ['kept elements', s.struct({ more: s.rest() }, { as: 'array' }), '80', 150],
    ['fields that are indexes', s.struct({ 999: s.int() }), 'a16339393900', 5000],
    ['transforms', s.transform(s.int(), toObject), '00'],
    ['empty values', s.nullAsEmpty(s.map(s.int(), s.int())), 'f6'],
    ['pairs', s.pairs(s.int(), s.int()), 'a10000', 200],
    ['what a choice has read', s.choice([s.array(s.text()), s.array(s.bytes())]), '8140', 200],
  ])('%s count against maxMemory', (_, schema, hex, bytesEach = 40) => {
    const limited = (bytes) => createCodec({ maxMemory: 2000 * bytes });
    expect(decodeError(s.array(schema), many(hex), limited(bytesEach)).code).toBe('max-memory');
    expect(decode(s.array(schema), many(hex), limited(20_000))).toHaveLength(2000);
  });

  test('what is skipped or only looked at takes no memory', () => {
    const codec = createCodec({ maxMemory: 5000 });
    const large = many('8340a16161f6f93c00');
    const Event = s.union([s.struct({ t: s.literal(0) }), s.struct({ t: s.literal(1) })]);
    expect(decode(Event, `a2 6178${large} 617401`, codec)).toEqual({ t: 1 });
    expect(decode(s.struct({}, { as: 'array', unknown: 'ignore' }), `81${large}`, codec)).toEqual({});
    const first = codec.extend({ duplicateKeys: 'first' });
    expect(decode(s.record(s.int()), `a2 616101 6161${large}`, first)).toEqual({ a: 1 });
    expect(decodeError(s.struct({}), 'a1 6178 8161ff', codec).code).toBe('invalid-utf8');
  });

  test('context is empty for each item, and inside embedded CBOR', () => {
    const count = (cursor) => {
      cursor.context.count = (cursor.context.count ?? 0) + 1;
      return cursor.context.count;
    };
    const Counter = s.custom({
      expected: 'anything',
      test: () => true,
      bind: () => ({
        read: (reader) => count(reader) + reader.integer() * 10,
        write: (_, writer) => writer.integer(count(writer)),
      }),
    });
    const bound = bind(s.tuple([Counter, s.embedded(Counter), Counter]));
    for (const _ of [1, 2]) expect(bound.decode(bound.encode([0, 0, 0]))).toEqual([11, 11, 22]);
  });

  test('a polluted prototype adds no field, in either direction', () => {
    const shape = () => s.struct({ name: s.text(), isAdmin: s.optional(s.boolean()) });
    const early = bind(shape());
    const bytes = plain.encode({ name: 'a' });
    const pollution = {
      isAdmin: true,
      name: 'b',
      optional: true,
      kinds: ['map'],
      members: 1,
      addTo: 1,
      fixedWidth: true,
    };
    let results;
    Object.assign(Object.prototype, pollution);
    try {
      results = [early, bind(shape())].map((users) => [
        toHex(users.encode({ name: 'a' })),
        Object.keys(users.decode(bytes)),
        thrown(() => users.encode({})).code,
        thrown(() => users.decode(Uint8Array.of(0xa0))).code,
        toHex(bind(s.float32()).encode(1.5)),
      ]);
    } finally {
      for (const name of Object.keys(pollution)) delete Object.prototype[name];
    }
    expect(results).toEqual(
      Array(2).fill([hexOf({ name: 'a' }), ['name'], 'missing-field', 'missing-field', 'f93e00']),
    );
  });

  test('JSON gives a value back, or it is refused', () => {
    const codec = bind(Header);
    const kept = {
      alg: -7,
      others: new Map([
        [5, 1],
        ['x', 2],
      ]),
    };
    expect(decodeJson(encodeJson(kept, { codec }), { codec })).toEqual(kept);
    const text = { others: new Map([['5', 1]]) };
    expect(codec.decode(codec.encode(text))).toEqual(text);
    expect(summary(thrown(() => encodeJson(text, { codec })))).toMatchObject({
      code: 'ambiguous-value',
      path: ['5'],
    });
    const named = bind(s.struct({ others: s.rest() }));
    expect(decodeJson(encodeJson(text, { codec: named }), { codec: named })).toEqual(text);
    const strict = { codec: bind(s.union([s.text(), s.bytes()])), strict: true };
    expect(encodeJson('AQ', strict)).toBe('"AQ"');
    expect(thrown(() => encodeJson(fromHex('01'), strict)).code).toBe('not-json');
  });

  test('options are never ignored', () => {
    const S = s.int();
    const calls = [
      ...'text boolean null number any raw uint uint8 int32 uint64 anyInt float32'
        .split(' ')
        .map((name) => [name]),
      ...'optional nullable nullAsEmpty embedded withBytes record rest'.split(' ').map((name) => [name, S]),
      ...'tuple union choice'.split(' ').map((name) => [name, [S]]),
      ['bytes', 1],
      ['enum', [1]],
      ['map', S, S],
      ['pairs', S, S],
      ['lazy', () => S],
      ['instance', Date],
    ];
    for (const [name, ...given] of calls) {
      expect(thrown(() => ({ ...s })[name](...given, { max: 1 })).code, name).toBe('unknown-option');
    }
    expect(thrown(() => bind(S, plain, { maxDepth: 1 })).code).toBe('unknown-option');
    expect([S, S].map(s.nullable)).toHaveLength(2);
  });
});
