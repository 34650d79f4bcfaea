import {
  ConfigError,
  createCodec,
  decode,
  defineTag,
  EncodeError,
  encode,
  Float,
  Tagged,
} from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { cborToJson, jsonToCbor } from '@cborkit/json';
import {
  instancesAsMaps,
  mapsAsPairs,
  Pairs,
  renameKeys,
  replacer,
  reviver,
  useToJSON,
} from '@cborkit/mapping';
import { cose, Sign1 } from '@cborkit/preset-cose';
import { dagCbor } from '@cborkit/preset-dag-cbor';
import { sharedValues } from '@cborkit/references';
import * as s from '@cborkit/schema';
import { decodeSequence, encodeSequence } from '@cborkit/stream';
import { standardTags } from '@cborkit/tags';
import { checkExtension } from '@cborkit/testkit';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codecOf = (...extensions) => createCodec({ extensions });
const standard = codecOf(standardTags());
const bothOrders = (...extensions) => [codecOf(...extensions), codecOf(...extensions.reverse())];

class User {
  constructor(name, friend) {
    this.userName = name;
    if (friend) this.friend = friend;
  }
}
class Money {
  #cents = 150;
  toJSON() {
    return { amount: this.#cents / 100 };
  }
}
class Point {
  constructor(x, y) {
    Object.assign(this, { x, y });
  }
  toJSON() {
    return 'not this';
  }
}
const points = defineTag({
  tag: 4000,
  class: Point,
  encode: ({ x, y }) => [x, y],
  decode: ([x, y]) => new Point(x, y),
});
const mapped = [
  new Date(5000),
  Uint8Array.of(1),
  Buffer.of(2),
  new Float(3),
  new Point(4, 5),
  2n ** 70n,
  new URL('a:b'),
];

const camelCase = () =>
  renameKeys({
    encode: (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
    decode: (key) => key.replace(/_([a-z])/g, (_, letter) => letter.toUpperCase()),
  });
const senml = () => renameKeys({ bn: -2, n: 0, u: 1, v: 2 });

const document = { a: 1, secret: 'x', list: [1, 'secret', { secret: 2, b: [] }], z: { y: null } };
const edit = (key, value) =>
  key === 'secret' || value === 'secret' ? undefined : typeof value === 'number' ? value * 2 : value;
function logging(log) {
  return function (key, value) {
    log.push(JSON.stringify([key, value, this]));
    return edit(key, value);
  };
}

describe('useToJSON', () => {
  const codec = codecOf(useToJSON());

  test('gives what JSON gives, and passes the key', () => {
    const keyed = () => ({ toJSON: (key) => `at ${key}` });
    const gone = { toJSON() {} };
    for (const value of [
      keyed(),
      { price: new Money(), k: keyed(), gone, list: [keyed(), gone, new Date(0)] },
    ]) {
      expect(decode(codec.encode(value))).toStrictEqual(JSON.parse(JSON.stringify(value)));
    }
  });

  test('mapped types keep their encoding', () => {
    const plain = codecOf(standardTags(), points);
    for (const each of bothOrders(useToJSON(), instancesAsMaps(), standardTags(), points)) {
      expect(each.encode(mapped)).toEqual(plain.encode(mapped));
    }
  });

  test('reaches into a Map, a Set, a Tagged and a mapped type, and comes before instancesAsMaps', () => {
    const around = (inner) => [
      new Map([[1, inner]]),
      new Set([inner]),
      new Tagged(99, inner),
      new Point(inner, 0),
    ];
    for (const each of bothOrders(useToJSON(), instancesAsMaps(), standardTags(), points)) {
      expect(each.encode(around(new Money()))).toEqual(each.encode(around({ amount: 1.5 })));
    }
  });

  test('keeps undefined, and refuses what has no form', () => {
    expect(decode(codec.encode({ a: undefined, m: new Money() }))).toStrictEqual({
      a: undefined,
      m: { amount: 1.5 },
    });
    expect(thrown(() => codec.encode({ a: [new User('')] }))).toMatchObject({
      code: 'unmapped',
      path: ['a', 0],
    });
    const endless = () => ({ toJSON: () => [endless()] });
    expect(thrown(() => codec.encode(endless())).code).toBe('max-depth');
  });

  test('ignores a toJSON that a polluted prototype gives to everything', () => {
    Object.defineProperty(Object.prototype, 'toJSON', { value: () => 0, configurable: true });
    let bytes;
    try {
      bytes = codec.encode({ a: [1] });
    } finally {
      delete Object.prototype.toJSON;
    }
    expect(toHex(bytes)).toBe('a161618101');
  });
});

describe('instancesAsMaps', () => {
  const codec = codecOf(instancesAsMaps());

  test('writes own properties', () => {
    expect(decode(codec.encode(new User('a', new User('b'))))).toEqual({
      userName: 'a',
      friend: { userName: 'b' },
    });
  });

  test.each([
    new Date(),
    new Set([1]),
    /a/,
    new Error(),
    Promise.resolve(),
    new WeakMap(),
    [].values(),
    new Int8Array(1),
    () => 1,
  ])('does not turn %s into a map', (value) =>
    expect(thrown(() => codec.encode(value)).code).toBe('unmapped'),
  );

  test('a cycle is an error, or with sharedValues a cycle', () => {
    const user = new User('a');
    user.friend = user;
    expect(thrown(() => codec.encode(user)).code).toBe('cycle');
    for (const extensions of [[], [useToJSON()], [replacer(edit)]]) {
      for (const each of bothOrders(instancesAsMaps(), sharedValues(), ...extensions)) {
        const back = each.decode(each.encode(user));
        expect(back.friend).toBe(back);
      }
    }
  });
});

describe('replacer', () => {
  test('is called as by JSON.stringify, with the same result', () => {
    const [ours, theirs] = [[], []];
    const before = structuredClone(document);
    const bytes = codecOf(replacer(logging(ours))).encode(document);
    expect(decode(bytes)).toStrictEqual(JSON.parse(JSON.stringify(document, logging(theirs))));
    expect(ours).toEqual(theirs);
    expect(document).toEqual(before);
  });

  test('comes after toJSON and sees into instances, in any order', () => {
    for (const codec of bothOrders(replacer(edit), useToJSON(), instancesAsMaps())) {
      expect(decode(codec.encode([new Money(), new User(2)]))).toEqual([{ amount: 3 }, { userName: 4 }]);
    }
  });

  test('sees mapped types whole, and the entries of a Map', () => {
    const plain = codecOf(standardTags(), points);
    const codec = plain.extend({ extensions: [replacer(edit)] });
    expect(codec.encode(mapped)).toEqual(plain.encode(mapped));
    const value = [
      new Map([
        ['secret', 1],
        [5, 2],
      ]),
      new Set([{ secret: 1 }, 3]),
    ];
    expect(plain.decode(codec.encode(value))).toEqual([new Map([[5, 4]]), new Set([{}, 3])]);
  });

  test('replacers run in the order given, and keys are sorted afterwards', () => {
    const plusOne = (_, value) => (typeof value === 'number' ? value + 1 : value);
    const codec = codecOf(replacer(edit), deterministic(), replacer(plusOne));
    expect(toHex(codec.encode({ b: 1, secret: 0, a: 2 }))).toBe('a2616105616203');
  });

  test('what it throws is the cause, with a path, and the codec goes on working', () => {
    const cause = new Error('no');
    const codec = codecOf(replacer((key, value) => (key === 'bad' ? thrower(cause) : edit(key, value))));
    expect(thrown(() => codec.encode({ a: [{ bad: 1 }] }))).toMatchObject({
      name: 'EncodeError',
      cause,
      path: ['a', 0, 'bad'],
    });
    expect(toHex(codec.encode(1))).toBe('02');
  });

  test('keeps __proto__ as a key', () => {
    expect(toHex(codecOf(replacer(edit)).encode(JSON.parse('{"__proto__":1}')))).toBe(
      'a1695f5f70726f746f5f5f02',
    );
  });
});

function thrower(error) {
  throw error;
}

describe('reviver', () => {
  test('is called as by JSON.parse, with the same result', () => {
    const [ours, theirs] = [[], []];
    const value = codecOf(reviver(logging(ours))).decode(encode(document));
    expect(value).toStrictEqual(JSON.parse(JSON.stringify(document), logging(theirs)));
    expect(ours).toEqual(theirs);
  });

  test('leaves the inside of mapped types alone, and sees the entries of a Map', () => {
    const plain = codecOf(standardTags(), points);
    const codec = plain.extend({ extensions: [reviver(edit)] });
    const value = [
      new Date(5000),
      new Point(1, 2),
      new Map([
        ['secret', 1],
        ['a', 2],
      ]),
      new Set([{ a: 1 }]),
      { u: undefined },
    ];
    expect(codec.decode(plain.encode(value))).toStrictEqual([
      value[0],
      value[1],
      new Map([['a', 4]]),
      new Set([{ a: 2 }]),
      value[4],
    ]);
  });

  test('revives each item of a sequence, and a shared object once', () => {
    const codec = codecOf(sharedValues(), reviver(edit));
    const shared = { n: 1 };
    shared.self = shared;
    const items = [...decodeSequence(encodeSequence([1, [shared, shared]], codec), codec)];
    expect([items[0], items[1][0].n, items[1][1].self]).toEqual([2, 2, items[1][0]]);
  });

  test('what it throws is the cause', () => {
    const cause = new Error('no');
    const codec = codecOf(reviver(() => thrower(cause)));
    expect(thrown(() => codec.decode(encode({ a: [1] })))).toMatchObject({ cause, path: ['a', 0] });
  });
});

describe('renameKeys', () => {
  test('camelCase, at every depth', () => {
    const codec = codecOf(camelCase());
    const value = { firstName: 'aB', homeTowns: [{ zipCode: 1 }] };
    expect(decode(codec.encode(value))).toEqual({ first_name: 'aB', home_towns: [{ zip_code: 1 }] });
    expect(codec.decode(codec.encode(value))).toEqual(value);
  });

  test('SenML labels, by table and by function', () => {
    const labels = ['n', 'u', 'v'];
    const functions = renameKeys({
      encode: (name) => (labels.includes(name) ? labels.indexOf(name) : undefined),
      decode: (key) => labels[key],
    });
    for (const codec of [codecOf(senml()), codecOf(functions)]) {
      const pack = [{ n: 'a', v: 1, x_: 2 }];
      expect(toHex(codec.encode(pack))).toBe('81a3006161020162785f02');
      expect(codec.decode(codec.encode(pack))).toEqual(pack);
    }
  });

  test('keys are sorted as they are on the wire', () => {
    for (const codec of bothOrders(senml(), deterministic())) {
      expect(toHex(codec.encode({ bn: 1, a: 2, v: 3, n: 4 }))).toBe('a4000402032101616102');
      expect(codec.decode(fromHex('a4000402032101616102'))).toEqual({ bn: 1, a: 2, v: 3, n: 4 });
    }
  });

  test('a Map keeps its keys, and the objects in it do not', () => {
    const codec = codecOf(camelCase(), senml(), standardTags());
    for (const map of [
      new Map([
        ['aB', 1],
        ['a_b', 2],
        ['n', 3],
      ]),
      new Map([
        [0, 'a'],
        [9, { cD: 1 }],
        ['e_f', 2],
      ]),
    ]) {
      expect(codec.decode(codec.encode(map))).toEqual(map);
      expect([...standard.decode(codec.encode(map)).keys()]).toEqual([...map.keys()]);
    }
  });

  test('keys that become one are refused, both ways', () => {
    expect(thrown(() => codecOf(camelCase()).encode({ aB: 1, a_b: 2 })).code).toBe('duplicate-key');
    expect(thrown(() => codecOf(senml()).decode(fromHex('a2 0001 616e02'))).code).toBe('duplicate-key');
    expect(
      thrown(() =>
        codecOf(senml()).encode(
          new Map([
            [0, 1],
            ['n', 2],
          ]),
        ),
      ),
    ).toBeInstanceOf(EncodeError);
    expect(thrown(() => codecOf(renameKeys({ name: 'n' })).encode({ n: 1 })).code).toBe('ambiguous-key');
    expect(thrown(() => codecOf(renameKeys({ encode: () => 0.5 })).encode({ n: 1 })).code).toBe('bad-key');
  });

  test('two renamings are undone in reverse', () => {
    const codec = codecOf(camelCase(), renameKeys({ user_name: 1 }));
    expect(toHex(codec.encode({ userName: 2 }))).toBe('a10102');
    expect(codec.decode(fromHex('a10102'))).toEqual({ userName: 2 });
  });

  test('works with instances, DAG-CBOR and COSE', () => {
    const codec = codecOf(dagCbor(), camelCase(), instancesAsMaps());
    expect(codec.decode(codec.encode(new User('a')))).toEqual({ userName: 'a' });
    const message = fromHex('d28443a10126a104426b3141004100');
    const signed = codecOf(cose(), senml(), replacer(edit), reviver(edit));
    expect(signed.decode(message)).toBeInstanceOf(Sign1);
    expect(signed.decode(message)).toEqual(codecOf(cose()).decode(message));
    expect(signed.encode(signed.decode(message))).toEqual(message);
  });

  test('applies to schemas and JSON', () => {
    const codec = codecOf(senml());
    const bound = s.bind(s.struct({ n: s.text(), v: s.int() }), codec);
    expect(toHex(bound.encode({ n: 'a', v: 1 }))).toBe('a20061610201');
    expect(bound.decode(fromHex('a20201006161'))).toEqual({ n: 'a', v: 1 });
    expect(cborToJson(jsonToCbor('{"n":"a"}', { codec }), { codec })).toBe('{"n":"a"}');
  });

  test.each([{ a: 0, b: 0 }, { a: 1.5 }, { encode: () => 1, a: 1 }, null, new Map()])(
    'refuses %o',
    (table) => {
      expect(() => renameKeys(table)).toThrow(ConfigError);
    },
  );
});

describe('mapsAsPairs', () => {
  const codec = codecOf(mapsAsPairs());

  test('reads repeated keys, and writes them back', () => {
    const value = codec.decode(fromHex('a101a2016161016162'));
    expect(value).toEqual([
      [
        1,
        [
          [1, 'a'],
          [1, 'b'],
        ],
      ],
    ]);
    expect(toHex(codec.encode(value))).toBe('a101a2016161016162');
  });

  test('does not weaken a deterministic codec', () => {
    const strict = codecOf(mapsAsPairs(), deterministic());
    expect(toHex(strict.encode(Pairs.of([2, 0], [1, 0])))).toBe('a201000200');
    expect(thrown(() => strict.decode(fromHex('a202000100'))).code).toBe('key-order');
    expect(thrown(() => strict.decode(fromHex('a201000100'))).code).toBe('duplicate-key');
    expect(thrown(() => strict.encode(Pairs.of([1, 0], [1, 0]))).code).toBe('duplicate-key');
  });

  test('a replacer and a reviver see the entries', () => {
    const edited = codecOf(mapsAsPairs(), replacer(edit), reviver(edit));
    expect(toHex(edited.encode(Pairs.of([1, 1], ['secret', 1], [1, 2])))).toBe('a201020104');
    expect(edited.decode(codec.encode(Pairs.of([1, 1], ['secret', 1], [1, 2])))).toEqual([
      [1, 2],
      [1, 4],
    ]);
  });

  test('refuses what is no pair, and counts memory', () => {
    expect(thrown(() => codec.encode(Pairs.of([1]))).code).toBe('bad-pair');
    const bytes = fromHex(`b903e8${'0000'.repeat(1000)}`);
    expect(thrown(() => codec.extend({ maxMemory: 5e4 }).decode(bytes)).code).toBe('max-memory');
  });
});

test.each([
  ['useToJSON', useToJSON, { value: new Money(), hex: 'a166616d6f756e74f93e00', only: 'encode' }],
  ['instancesAsMaps', instancesAsMaps, { value: new User(1), hex: 'a168757365724e616d6501', only: 'encode' }],
  ['replacer', () => replacer(edit), { value: { a: 1, secret: 1 }, hex: 'a1616102', only: 'encode' }],
  ['reviver', () => reviver(edit), { value: { a: 2 }, hex: 'a1616101', only: 'decode' }],
  ['renameKeys', senml, { value: { n: 'a' }, hex: 'a1006161' }],
  ['mapsAsPairs', mapsAsPairs, { value: Pairs.of([1, 2]), hex: 'a10102' }],
])('%s passes the testkit', (_, extension, example) => {
  checkExtension({ extension, examples: [example], beside: [standardTags(), deterministic()] });
});
