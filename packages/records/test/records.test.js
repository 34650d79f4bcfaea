import { ConfigError, createCodec, defineTag, InvalidError, LimitError, Tagged, Writer } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { parseDiagnostic as parse } from '@cborkit/diagnostic';
import { cborToJson } from '@cborkit/json';
import { instancesAsMaps, renameKeys, reviver } from '@cborkit/mapping';
import { Raw } from '@cborkit/raw';
import { records } from '@cborkit/records';
import { sharedValues, stringRefs } from '@cborkit/references';
import * as s from '@cborkit/schema';
import { decodeSequence, decodeStream, encodeSequence } from '@cborkit/stream';
import { Embedded, errors, regExps, standardTags } from '@cborkit/tags';
import { checkExtension } from '@cborkit/testkit';
import { Decoder, Encoder, EncoderStream, encode as encodeX } from 'cbor-x';
import { describe, expect, test } from 'vitest';
import { thrown } from '#test/bytes';

const codecOf = (...extensions) => createCodec({ extensions });
const withTags = (options) => codecOf(records(options), standardTags(), errors(), regExps());
const codec = withTags();
const codeOf = (action) => thrown(action).code;

const people = [
  { name: 'Ada', friend: { name: 'Bob', friend: null } },
  { name: 'Cy' },
  {},
  { name: 'Di', friend: {}, age: 3, 7: 'digit' },
];
// More shapes than there are ids, twice over, so that ids are defined again.
const shapes = [0, 1].flatMap(() =>
  Array.from({ length: 600 }, (_, index) => ({ [`k${index}`]: { inner: index } })),
);
const rich = {
  date: new Date(1500),
  set: new Set([{ a: 1 }, { a: 2 }, { a: 3 }]),
  map: new Map([['a', { b: new Map() }]]),
  bytes: Uint8Array.of(1),
  floats: Float32Array.of(1.5),
  big: -(2n ** 70n),
  error: new Error('bad'),
  pattern: /a+/g,
  nothing: undefined,
};
const samples = Object.entries({ people, shapes, rich });

describe('with cbor-x', () => {
  test.each(samples)('reads what its Encoder writes: %s', (_, value) => {
    const encoder = new Encoder();
    for (let round = 0; round < 2; round++) expect(codec.decode(encoder.encode(value))).toEqual(value);
  });

  // cbor-x reads a RegExp only from tag 27, and regExps() writes tag 21066.
  test.each([...samples.slice(0, 2), ['rich', { ...rich, pattern: 0 }]])(
    'writes what it reads: %s',
    (_, value) => {
      expect(new Decoder().decode(codec.encode(value))).toEqual(value);
      expect(codec.decode(codec.encode(value))).toEqual(value);
    },
  );

  test('reads its EncoderStream, and writes sequences for it', async () => {
    const values = [...people, ...shapes, ...people];
    const stream = new EncoderStream();
    for (const value of values) stream.write(value);
    const bytes = Buffer.concat(await stream.end().toArray());
    expect([...decodeSequence(bytes, codec)]).toEqual(values);
    const streamed = [];
    for await (const value of decodeStream(
      [...bytes].map((byte) => Uint8Array.of(byte)),
      codec,
    ))
      streamed.push(value);
    expect(streamed).toEqual(values);
    expect(new Decoder().decodeMultiple(encodeSequence(values, codec))).toEqual(values);
  });

  test('reads records whose structures were saved', () => {
    let file;
    const encoder = new Encoder({
      structures: [],
      saveStructures: (saved) => {
        file = encodeX(saved);
      },
    });
    const values = [...people, ...shapes.slice(0, 200), ...people];
    const stored = values.map((value) => Buffer.from(encoder.encode(value)));
    const { structures } = codec.decode(file);
    for (const reader of [withTags({ structures }), withTags({ structures: encoder.structures })]) {
      expect(stored.map((bytes) => reader.decode(bytes))).toEqual(values);
      expect(new Decoder({ structures: [...structures] }).decode(reader.encode(shapes))).toEqual(shapes);
    }
    expect(thrown(() => codec.decode(stored[0])).message).toContain('saved structures');
  });

  test('with structuredClone, both ways', () => {
    const root = { shapes, list: [people[0], people[0]] };
    root.self = { root };
    const peer = new Encoder({ structuredClone: true });
    for (const each of [codecOf(records(), sharedValues()), codecOf(sharedValues(), records())]) {
      for (const back of [
        each.decode(peer.encode(root)),
        peer.decode(each.encode(root)),
        each.decode(each.encode(root)),
      ]) {
        expect(back).toEqual(root);
        expect(back.self.root).toBe(back);
        expect(back.list[0]).toBe(back.list[1]);
      }
    }
  });

  test('a Map outside every record needs maps: map', () => {
    const value = new Map([['a', { b: 1 }]]);
    expect(codec.extend({ maps: 'map' }).decode(new Encoder().encode(value))).toEqual(value);
  });
});

describe('state', () => {
  test('a call leaves no structure behind', () => {
    const bytes = codec.encode({ a: 1 });
    codec.decode(bytes);
    expect(codec.encode({ a: 1 })).toEqual(bytes);
    expect(codeOf(() => codec.decode(parse('57344([1])')))).toBe('bad-record');
  });

  test('an item that fails defines nothing', () => {
    const writer = new Writer(codec.config);
    expect(codeOf(() => writer.item({ a: () => 1 }, codec.write))).toBe('unmapped');
    writer.item({ a: 1 }, codec.write);
    expect(codec.decode(writer.finish())).toEqual({ a: 1 });
  });

  test('raw bytes or a Tagged that define an id do not change the records after them', () => {
    for (const own of [new Raw(codec.encode({ z: 1 })), new Tagged(57343, [57344, ['z'], 1])]) {
      expect(codec.decode(codec.encode([{ a: 1 }, [own], { a: 2 }]))).toEqual([
        { a: 1 },
        [{ z: 1 }],
        { a: 2 },
      ]);
    }
  });

  test('other structures replace the earlier ones in extend, and are a conflict beside them', () => {
    const saved = records({ structures: [['a']] });
    expect(
      codecOf(records())
        .extend({ extensions: [saved] })
        .decode(parse('57344([1])')),
    ).toEqual({ a: 1 });
    expect(() => codecOf(records(), saved)).toThrow(ConfigError);
  });

  test('keys that define structures of their own leave the record around them whole', () => {
    const bytes = parse('57343([57344, ["a"], 57343([57345, [57342([57346, ["x"], "b"])], 57346([1])])])');
    expect(cborToJson(bytes, { codec })).toBe('{"a":{"b":{"x":1}}}');
    expect(codec.decode(bytes)).toEqual({ a: { b: { x: 1 } } });
  });

  test('an embedded item has structures of its own', () => {
    const [first, embedded, last] = codec.decode(
      codec.encode([{ a: 1 }, new Embedded([{ b: 2 }, { a: 3 }]), { a: 4 }]),
    );
    expect([first, embedded.value, last]).toEqual([{ a: 1 }, [{ b: 2 }, { a: 3 }], { a: 4 }]);
  });

  test('the structures that a sequence holds count against maxMemory', () => {
    const values = Array.from({ length: 200 }, (_, index) => ({ [`${index}`.padEnd(1000, 'x')]: 1 }));
    const encoder = new Encoder({ sequential: true });
    const bytes = Buffer.concat(values.map((value) => encoder.encode(value)));
    expect(codeOf(() => [...decodeSequence(bytes, codec.extend({ maxMemory: 1e5 }))])).toBe('max-memory');
  });
});

describe('bad input', () => {
  test.each([
    '57343(1)',
    '57343([57344])',
    '57343([1, ["a"], 1])',
    '57343([57600, ["a"], 1])',
    '57343([57344, "a", 1])',
    '57343([57344, [null], 1])',
    '57343([57344, ["a"], 1, 2])',
    '57343([57344, [57342([57345, "a"])], 1])',
    '57342([57599, ["a"], ["b"], 1])',
    '[57344([]), 57343([57344, []])]',
    '[57343([57344, []]), 57344([1])]',
  ])('%s', (text) => {
    expect(thrown(() => codec.decode(parse(text)))).toMatchObject({
      name: 'InvalidError',
      code: 'bad-record',
    });
  });

  test('a repeated key is refused, and __proto__ is an own key', () => {
    expect(codeOf(() => codec.decode(parse('57343([57344, ["1", 1], 1, 2])')))).toBe('duplicate-key');
    expect(Object.entries(codec.decode(parse('57343([57344, ["__proto__"], [1]])')))).toEqual([
      ['__proto__', [1]],
    ]);
  });

  test('bad options', () => {
    for (const structures of [{}, ['a'], [[null]]])
      expect(() => records({ structures })).toThrow(ConfigError);
  });
});

describe('through other packages', () => {
  test('a codec that sorts keys reads records, and writes maps', () => {
    const sorted = codecOf(records(), deterministic());
    expect(sorted.encode(sorted.decode(codec.encode({ b: 1, a: 2 })))).toEqual(parse('{"a": 2, "b": 1}'));
  });

  test('members of a set that differ only in where their values stand are no repeats', () => {
    const value = [
      { a: 0, b: 0 },
      { b: 0, a: 0 },
      new Set([
        { a: 161, b: 2 },
        { b: 161, a: 2 },
      ]),
    ];
    expect(codec.decode(codec.encode(value))).toEqual(value);
  });

  test('JSON gets objects', () => {
    for (const each of [codec, codecOf(records(), stringRefs(), sharedValues())]) {
      const value = [people, shapes, people];
      expect(cborToJson(each.encode(value), { codec: each })).toBe(JSON.stringify(value));
    }
  });

  test('a schema reads records, also those defined in a field that it skips', () => {
    const Named = s.struct({ name: s.text() });
    const bytes = parse(
      '{"other": [57343([57344, ["name"], "a"])], "list": [57344(["b"]), 57343([57344, ["id"], 1]), 57344([2])]}',
    );
    const bound = s.bind(s.struct({ list: s.array(s.union([Named, s.struct({ id: s.int() })])) }), codec);
    expect(bound.decode(bytes)).toEqual({ list: [{ name: 'b' }, { id: 1 }, { id: 2 }] });
    const stored = encodeSequence([{ other: { name: 'a' }, name: 'b' }, { name: 'c' }], codec);
    expect([...decodeSequence(stored, s.bind(Named, codec))]).toEqual([{ name: 'b' }, { name: 'c' }]);
  });

  test('a reference goes back to the structure that a record had', () => {
    const each = codecOf(records(), sharedValues());
    const bytes = parse('[57343([57344, ["a"], 0]), 28(57344([1])), 57343([57344, ["b"], 2]), 29(0)]');
    expect(cborToJson(bytes, { codec: each })).toBe('[{"a":0},{"a":1},{"b":2},{"a":1}]');
  });

  test('expansion is bounded', () => {
    const tight = codec.extend({ maxMemory: 5e5 });
    const bytes = codec.encode(Array.from({ length: 100 }, () => ({ ['x'.repeat(1000)]: 1 })));
    expect(tight.decode(bytes)).toHaveLength(100);
    expect(() => cborToJson(bytes, { codec: tight })).toThrow(LimitError);
  });

  test('with the mapping extensions, and inside a tag', () => {
    class Box {
      inner = { name: 1 };
    }
    const boxes = defineTag({ tag: 4000, decode: (content) => [content] });
    const each = codecOf(
      records(),
      renameKeys({ name: 0 }),
      instancesAsMaps(),
      boxes,
      reviver((key, value) => (key === 'name' ? 2 : value)),
    );
    expect(each.encode(new Box())).toEqual(parse('57343([57344, ["inner"], 57343([57345, [0], 1])])'));
    expect(each.decode(each.encode(new Box()))).toEqual({ inner: { name: 2 } });
    expect(each.decode(parse('4000(57343([57344, ["a"], {"b": 1}]))'))).toEqual([{ a: new Map([['b', 1]]) }]);
  });
});

test('it passes the testkit', () => {
  checkExtension({
    extension: records,
    examples: [
      { value: [{ a: 1 }, { a: 2 }], hex: '82 d9dfff 83 19e000 816161 01 d9e000 8102' },
      { value: { a: 1 }, hex: 'd9dffe 83 19e000 816161 d9e000 8101', only: 'decode' },
    ],
    refuses: [{ hex: 'd9e000 8101', error: InvalidError, code: 'bad-record' }],
    beside: [standardTags(), sharedValues()],
    variants: [() => records({ structures: [['b']] })],
  });
});
