import {
  ConfigError,
  createCodec,
  decode,
  defineTag,
  encode,
  InvalidError,
  LimitError,
  Tagged,
} from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { parseDiagnostic as parse } from '@cborkit/diagnostic';
import { cborToJson, jsonToCbor } from '@cborkit/json';
import { dagCbor } from '@cborkit/preset-dag-cbor';
import { sharedValues, stringRefs } from '@cborkit/references';
import * as s from '@cborkit/schema';
import { decodeSequence, decodeStream, encodeSequence } from '@cborkit/stream';
import { Embedded, standardTags } from '@cborkit/tags';
import { checkExtension } from '@cborkit/testkit';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codecOf = (...extensions) => createCodec({ extensions });
const shared = codecOf(sharedValues());
const strings = codecOf(stringRefs());
const both = codecOf(sharedValues(), stringRefs(), standardTags());
const roundTrip = (codec, value) => codec.decode(codec.encode(value));
const codeOf = (action) => thrown(action).code;

class Box {
  constructor(content) {
    this.content = content;
  }
}
const boxes = defineTag({
  tag: 4000,
  class: Box,
  encode: (box) => box.content,
  decode: (content) => new Box(content),
});

/** A few hundred bytes that stand for 2 ** 40 elements. */
function doubling() {
  let value = [0];
  for (let level = 0; level < 40; level++) value = [value, value];
  return shared.encode(value);
}

describe('sharedValues', () => {
  test('marks only what comes again', () => {
    const [a, b] = [[1], {}];
    expect(shared.encode([[], a, b, b, a])).toEqual(parse('[[], 28([1]), 28({}), 29(1), 29(0)]'));
    const wide = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`k${index}`, [index]]));
    expect(shared.encode(wide)).toEqual(encode(wide));
  });

  test.each(
    [[1], { a: 1 }, new Map([[1, 2]]), new Set([1]), new Date(0), Uint8Array.of(1), new Tagged(99, 1)].map(
      (value) => [value],
    ),
  )('%o comes back as one object, also from inside tags', (value) => {
    const codec = both.extend({ extensions: [boxes] });
    const [first, second, set, map] = roundTrip(codec, [
      value,
      value,
      new Set([value, 0]),
      new Map([
        [value, 0],
        [[], 1],
      ]),
    ]);
    expect(first).toEqual(value);
    for (const other of [second, [...set][0], [...map.keys()][0]]) expect(other).toBe(first);
    if (value instanceof Uint8Array) return;
    const [before, middle, after] = roundTrip(codec, [new Box(value), value, new Box(value)]);
    expect(before.content).toBe(middle);
    expect(after.content).toBe(middle);
  });

  test.each([
    ['an array', () => [], (array, self) => array.push(self), (array) => array[0]],
    ['an object', () => ({}), (object, self) => (object.self = self), (object) => object.self],
    ['a Map', () => new Map(), (map, self) => map.set(1, self), (map) => map.get(1)],
    ['a Map with text keys', () => new Map(), (map, self) => map.set('a', self), (map) => map.get('a')],
    [
      'a Map with mixed keys',
      () => new Map(),
      (map, self) => map.set('a', [self]).set(1, 2),
      (map) => map.get('a')[0],
    ],
    [
      'a key',
      () => new Map(),
      (map, self) => map.set([self], 1).set([0], 2),
      (map) => [...map].find(([, value]) => value === 1)[0][0],
    ],
    [
      'a Set',
      () => new Set(),
      (set, self) => set.add({ self }).add({ self, b: 1 }),
      (set) => [...set][1].self,
    ],
    [
      'a Tagged',
      () => new Tagged(99, []),
      (tagged, self) => tagged.value.push(self),
      (tagged) => tagged.value[0],
    ],
    [
      'a mapped type inside',
      () => [],
      (array, self) => array.push(new Box(self)),
      (array) => array[0].content,
    ],
  ])('a cycle through %s', (_, make, add, find) => {
    const value = make();
    add(value, value);
    for (const more of [[], [deterministic()]]) {
      const back = roundTrip(both.extend({ extensions: [boxes, more] }), value);
      expect(find(back)).toBe(back);
    }
  });

  test('a cycle back to a value that is made from its content is refused, both ways', () => {
    const codec = codecOf(sharedValues(), boxes);
    const box = new Box([]);
    box.content.push(box);
    expect(codeOf(() => codec.encode(box))).toBe('unreadable');
    for (const text of ['28(4000([29(0)]))', '28(29(0))'])
      expect(codeOf(() => codec.decode(parse(text)))).toBe('cycle');
  });

  test.each([
    '29(0)',
    '[29(0), 28(1)]',
    '[28(1), 29(1)]',
    '[28(1), 29(-1)]',
    '[28(0), 29(29(0))]',
    '[28(1), 29(0.0)]',
    '[28(1), 24(<<29(0)>>), 29(7)]',
  ])('refuses %s', (text) => expect(codeOf(() => both.decode(parse(text)))).toBe('bad-reference'));

  test('keys are compared by what they stand for', () => {
    for (const text of ['{28("a"): 1, 29(0): 2}', '[28([1]), {29(0): 1, [1]: 2}]', '{28([1]): 1, [1]: 2}']) {
      expect(codeOf(() => shared.decode(parse(text)))).toBe('duplicate-key');
    }
    const key = [1];
    expect(
      codeOf(() =>
        shared.encode([
          key,
          new Map([
            [key, 1],
            [[1], 2],
          ]),
        ]),
      ),
    ).toBe('unreadable');
  });

  test('keys that share a large item are compared without expanding it', () => {
    let value = [0];
    for (let level = 0; level < 60; level++) value = [value, value];
    expect(
      roundTrip(
        both,
        new Set([
          [value, 1],
          [value, 2],
        ]),
      ).size,
    ).toBe(2);
  });

  test('comparing many keys that share one item does not count as expansion', () => {
    const common = Array(10_000).fill(0);
    const members = new Set(Array.from({ length: 2000 }, (_, index) => [index, common]));
    expect(roundTrip(both, members).size).toBe(2000);
  });

  test('sorted keys and members are written in full, so that sorting moves no mark', () => {
    const codec = codecOf(sharedValues(), deterministic(), standardTags());
    const [a, b] = [[1], [2]];
    const value = [
      new Map([
        [b, b],
        [a, a],
      ]),
      new Set([[b], [a]]),
      { z: a, y: b },
    ];
    const back = roundTrip(codec, value);
    expect(back).toEqual(value);
    expect(back[2].z).toBe([...back[0].values()][0]);
  });

  test('a tag 28 of the value itself would shift the indexes, and is refused', () => {
    const a = [];
    expect(codeOf(() => shared.encode([new Tagged(28, 1), a, a]))).toBe('bad-reference');
  });

  test('the depth of marks counts on both sides', () => {
    const codec = shared.extend({ maxDepth: 2 });
    const a = [];
    expect(codeOf(() => codec.encode([a, a]))).toBe('max-depth');
    expect(roundTrip(codec, [[], []])).toEqual([[], []]);
  });

  test('skipped marks count against maxMemory', () => {
    const bytes = parse(`{"b": [${Array(2000).fill('28(0)')}]}`);
    const bound = s.bind(s.struct({}), shared.extend({ maxMemory: 1e5 }));
    expect(codeOf(() => bound.decode(bytes))).toBe('max-memory');
  });
});

describe('stringRefs', () => {
  test('text and bytes have one table, and are not confused', () => {
    const bytes = new TextEncoder().encode('abc');
    const value = ['abc', bytes, 'ab', 'ab', { abc: bytes }, '€', '€'];
    expect(strings.encode(value)).toEqual(
      parse(`256(["abc", 'abc', "ab", "ab", {25(0): 25(1)}, "€", 25(2)])`),
    );
    const back = roundTrip(strings, value);
    expect(back).toEqual(value);
    expect(back[4].abc).not.toBe(back[1]);
  });

  test('longer indexes need longer strings', () => {
    const names = Array.from({ length: 70_000 }, (_, index) => `${index}`.padStart(3 + (index % 6), '0'));
    expect(roundTrip(strings, [names, names])).toEqual([names, names]);
  });

  test('cached keys count in a warm codec', () => {
    const value = Array.from({ length: 3 }, () => ({ first: 'second', second: 'third', third: 'first' }));
    for (let round = 0; round < 3; round++) expect(roundTrip(strings, value)).toEqual(value);
  });

  test('inside a bignum, a date, a URI and a typed array', () => {
    const codec = codecOf(stringRefs(), standardTags({ dates: { encodeAs: 'date-time' } }));
    const twice = () => [2n ** 70n, new Date(0), new URL('a:b/c'), Uint16Array.of(1, 2)];
    const bytes = codec.encode([twice(), twice()]);
    expect(decode(bytes).value[1].map(({ value }) => value.tag)).toEqual([25, 25, 25, 25]);
    expect(codec.extend({ extensions: [deterministic()] }).decode(bytes)).toEqual([twice(), twice()]);
  });

  test('chunked strings and embedded items get no index', () => {
    expect(strings.decode(parse('256([(_ "abc", "def"), "ghi", 25(0)])'))).toEqual(['abcdef', 'ghi', 'ghi']);
    const [first, embedded, last] = roundTrip(both, ['abc', new Embedded(['def', 'abc']), 'def']);
    expect([first, embedded.value, last]).toEqual(['abc', ['def', 'abc'], 'def']);
    expect(both.decode(parse('256(["abc", 24(<<256(["def", 25(0)])>>)])'))[1].value).toEqual(['def', 'def']);
  });

  test('sorted keys stay in order', () => {
    for (const keyOrder of ['bytewise', 'length-first']) {
      const value = ['aaaa', { bbbb: 'aaaa', aaaa: 'bbbb', cccccccc: 1 }, { aaaa: 'cccccccc' }];
      expect(roundTrip(codecOf(stringRefs(), deterministic({ keyOrder })), value)).toEqual(value);
    }
  });

  test.each([
    '25(0)',
    '["abc", 25(0)]',
    '256([25(0), "abc"])',
    '256(["ab", 25(0)])',
    '256(["abc", 256(25(0))])',
    '256(["abc", 25(-1)])',
    '[256("abc"), 25(0)]',
    '256(["abc", 25(25(0))])',
  ])('refuses %s', (text) => expect(codeOf(() => strings.decode(parse(text)))).toBe('bad-reference'));

  test('a repeated key is found behind a reference', () => {
    for (const text of ['256({"abc": 1, 25(0): 2})', "256({'abc': 1, 25(0): 2})"]) {
      expect(codeOf(() => strings.decode(parse(text)))).toBe('duplicate-key');
    }
  });

  test('a tag 25 of the value itself is refused, and so is a codec that refuses the tags', () => {
    expect(codeOf(() => strings.encode(['abc', new Tagged(25, 0)]))).toBe('bad-reference');
    expect(() => codecOf(dagCbor(), stringRefs())).toThrow(ConfigError);
    expect(() => codecOf(sharedValues(), dagCbor())).toThrow('sharedValues needs tag 28');
  });
});

describe('through other packages', () => {
  test('nothing is kept from one item to the next', async () => {
    const values = ['AAA', 'BBB'].map((text) => Array(2).fill([text, text]));
    const bytes = encodeSequence(values, both);
    expect(toHex(bytes)).toBe(values.map((value) => toHex(both.encode(value))).join(''));
    expect([...decodeSequence(bytes, both)]).toEqual(values);
    const streamed = [];
    for await (const value of decodeStream(
      [...bytes].map((byte) => Uint8Array.of(byte)),
      both,
    ))
      streamed.push(value);
    expect(streamed).toEqual(values);
  });

  const Item = s.struct({ name: s.text(), list: s.array(s.int()) });

  test('typed reads follow references into fields that were skipped', () => {
    const bytes = parse(
      '256({"other": {"name": "abc", "x": 28([1]), "y": 28({25(1): 25(2), "list": 29(0)})}, "item": 29(1), "any": [29(1), 29(1)]})',
    );
    const value = s.bind(s.struct({ item: Item, any: s.any() }), both).decode(bytes);
    expect(value).toEqual({ item: { name: 'abc', list: [1] }, any: [value.item, value.item] });
    expect(value.any[0]).toBe(value.any[1]);
  });

  test('a union that goes back counts nothing twice', () => {
    const Either = s.union([
      s.struct({ data: Item, kind: s.literal('first'), more: s.text() }),
      s.struct({ data: Item, kind: s.literal('second'), more: s.text() }),
    ]);
    const data = { name: 'name', list: [1] };
    const value = ['second', 'first', 'second'].map((kind) => ({ data, kind, more: `after ${kind}` }));
    const bound = s.bind(s.array(Either), both);
    expect(bound.decode(both.encode(value))).toEqual(value);
    expect(both.decode(bound.encode(value))).toEqual(value);
    expect(bound.decode(bound.encode(value))).toEqual(value);
  });

  test('JSON gets the values', () => {
    expect(cborToJson(fromHex('d901008263616263d81900'), { codec: both })).toBe('["abc","abc"]');
    expect(cborToJson(fromHex('d81c82d81c8101d81d01'), { codec: both })).toBe('[[1],[1]]');
    const json = '[{"name":"name"},{"name":"name"}]';
    expect(jsonToCbor(json, { codec: both })).toEqual(both.encode(JSON.parse(json)));
    expect(cborToJson(jsonToCbor(json, { codec: both }), { codec: both })).toBe(json);
  });

  const Nested = s.lazy(() => s.array(s.union([s.int(), Nested])));

  test('a cycle does not fit JSON or a schema', () => {
    const bytes = parse('28([29(0)])');
    expect(codeOf(() => cborToJson(bytes, { codec: both }))).toBe('cycle');
    expect(codeOf(() => s.bind(Nested, both).decode(bytes))).toBe('cycle');
  });

  test('expansion is bounded', () => {
    expect(shared.decode(doubling())).toHaveLength(2);
    expect(() => cborToJson(doubling(), { codec: shared })).toThrow(LimitError);
    for (const codec of [
      codecOf(sharedValues({ maxExpansion: 0.1 })),
      shared.extend({ maxItems: 1000 }),
      shared.extend({ maxMemory: 1e5 }),
    ]) {
      expect(() => cborToJson(doubling(), { codec })).toThrow(LimitError);
      expect(() => s.bind(Nested, codec).decode(doubling())).toThrow(LimitError);
    }
    const long = strings.encode(Array(100).fill('x'.repeat(1000)));
    const tight = strings.extend({ extensions: [stringRefs({ maxExpansion: 0.01 })] });
    expect(tight.decode(long)).toHaveLength(100);
    expect(codeOf(() => s.bind(s.array(s.text()), tight).decode(long))).toBe('max-expansion');
  });
});

const list = [1];
test.each([
  [sharedValues, { value: [list, list], hex: '82 d81c8101 d81d00' }, 28, 'd81d00'],
  [stringRefs, { value: ['abc', 'abc'], hex: 'd90100 82 63616263 d81900' }, 256, 'd81900'],
])('%o passes the testkit', (extension, example, tag, hex) => {
  checkExtension({
    extension,
    examples: [example],
    refuses: [{ hex, error: InvalidError, code: 'bad-reference' }],
    anyContent: [tag],
    beside: [standardTags(), deterministic()],
    variants: [() => extension({ maxExpansion: 0 })],
  });
});
