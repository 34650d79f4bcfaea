import { spawnSync } from 'node:child_process';
import { ConfigError, createCodec, decode, defineTag, encode } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { jit } from '@cborkit/jit';
import { decodeSequence, decodeStream, encodeSequence } from '@cborkit/stream';
import { standardTags } from '@cborkit/tags';
import { extensionChecks } from '@cborkit/testkit';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fromHex } from '#test/bytes';
import { assertSame, outcome } from '../../../test/properties/outcomes.js';
import { Budget, Heat } from '../src/budget.js';
import { generated, sources } from './generated.js';

const eager = (...others) => createCodec({ extensions: [others, jit({ threshold: 1 })] });

function warm(codec, ...values) {
  for (let round = 0; round < 4; round++) for (const value of values) codec.decode(codec.encode(value));
  return codec;
}

describe('the test kit', () => {
  const examples = [
    { value: { a: 1, b: [{ c: 'x' }] }, hex: 'a2 6161 01 6162 81 a1 6163 6178' },
    { value: { a: 0.1, c: null }, hex: 'a2 6161 fb3fb999999999999a 6163 f6' },
  ];
  const spec = {
    extension: () => jit({ threshold: 1 }),
    examples,
    beside: [standardTags(), deterministic()],
  };
  for (const { name, run } of extensionChecks(spec)) test(name, run);
});

test('code is generated once a shape has occurred as often as the threshold says', () => {
  const codec = createCodec({ extensions: [jit({ threshold: 3 })] });
  const counts = [1, 2, 3, 4].map((a) => {
    codec.decode(codec.encode({ a }));
    return [generated('readMap'), generated('writeObject')];
  });
  expect(counts).toEqual([
    [0, 0],
    [0, 0],
    [1, 1],
    [1, 1],
  ]);
});

test('a rare shape has to last longer', () => {
  const codec = createCodec({ extensions: [jit({ threshold: 4 })] });
  const value = [...Array(200).fill({ common: 1 }), { rare: 1 }];
  const after = (rounds) => {
    for (let round = 0; round < rounds; round++) codec.decode(codec.encode(value));
    return [generated('readMap'), generated('writeObject')];
  };
  expect([after(1000), after(24)]).toEqual([
    [1, 1],
    [2, 2],
  ]);
});

test('a hot shape still has its heads checked', () => {
  const codec = warm(eager(deterministic()), { a: 'x' }, { a: 1 }, { a: [1] });
  for (const item of ['7801 78', '1801', '9801 01', '81 1801'])
    expect(outcome(() => codec.decode(fromHex(`a1 6161 ${item}`))).code).toBe('long-head');
});

test.each([{ threshold: 0 }, { threshold: 1.5 }, { threshold: '1' }, { hot: 1 }])(
  '%j is refused',
  (options) => {
    expect(() => jit(options)).toThrow(ConfigError);
  },
);

test('no key or value goes into generated code', () => {
  const value = { 'marker"\'`${1}\\': 'marker', '*/marker\n': [{ marker: 123_456_789 }] };
  assertSame(warm(eager(), value).decode(encode(value)), value);
  expect(sources.length).toBeGreaterThan(3);
  expect(sources.join()).not.toMatch(/marker|123456789/);
});

test('shapes that are ever new get a bounded amount of code', () => {
  const codec = eager();
  const size = () => sources.reduce((sum, text) => sum + text.length, 0);
  const flood = (from, to) => {
    for (let id = from; id < to; id++) {
      const value = Object.fromEntries(
        Array.from({ length: 40 }, (_, at) => [
          `${id
            .toString(36)
            .split('')
            .reverse()
            .join('')
            .replace(/\d/g, (digit) => 'ABCDEFGHIJ'[digit])}_${at}`,
          at,
        ]),
      );
      assertSame(warm(codec, value).decode(encode(value)), value);
    }
  };
  flood(0, 3000);
  const before = size();
  flood(3000, 4000);
  expect(before).toBeLessThan(4.2e6);
  expect(size()).toBe(before);
});

test('a spent budget is renewed, with no code, once enough work has gone without it', () => {
  let drops = 0;
  const budget = new Budget(1, () => drops++);
  budget.spend(Infinity);
  const answers = [1, 2, 3].map(() => [budget.grants(new Heat(), 2 ** 27), drops]);
  expect(answers).toEqual([
    [false, 0],
    [false, 1],
    [true, 1],
  ]);
});

test('a shape is still learned after a flood of dictionaries', () => {
  const codec = createCodec({ extensions: [jit()] });
  for (let id = 0; id < 30_000; id++) codec.decode(codec.encode({ [`k${id}`]: 1, [`l${id}`]: 2 }));
  expect(sources).toEqual([]);
  warm(codec, Array(30_000).fill({ kept: 1, too: 2, more: 3 }));
  expect([generated('readMap'), generated('writeObject')]).toEqual([1, 1]);
});

test('a wide shape nests as deep as the core allows', () => {
  const wide = (next) => ({
    ...Object.fromEntries(Array.from({ length: 120 }, (_, at) => [`k${at}`, at])),
    next,
  });
  let value = null;
  for (let depth = 0; depth < 1000; depth++) value = wide(value);
  const codec = warm(eager(), wide(wide(null)));
  expect(Buffer.compare(codec.encode(codec.decode(encode(value))), encode(value))).toBe(0);
});

describe('odd keys', () => {
  test.each(['__proto__', 'constructor', 'toString', '7', '4294967295'])('%s is an own property', (name) => {
    const value = JSON.parse(`{ "a": { "b": 1 }, "${name}": { "b": 2 }, "c": 3 }`);
    const codec = warm(eager(), value);
    assertSame(codec.encode(value), encode(value));
    assertSame(codec.decode(encode(value)), value);
  });

  test('a key that repeats or is no text after a hot start is treated as in the core', () => {
    const codec = warm(eager(), { b: 1, a: 2, c: 3 });
    for (const last of ['6162 03', '6161 03', '01 03', '6131 03', '7801 62 03']) {
      const bytes = fromHex(`a3 6162 01 6161 02 ${last}`);
      assertSame(
        outcome(() => codec.decode(bytes)),
        outcome(() => decode(bytes)),
      );
    }
  });

  test('generated code never calls a setter that a prototype has gained since', () => {
    const codec = warm(eager(), { a: 1, later: 2 });
    const bytes = encode({ a: 1, later: 2 });
    onTestFinished(() => delete Object.prototype.later);
    Object.defineProperty(Object.prototype, 'later', {
      get: () => 0,
      set: () => JSON.parse(''),
      configurable: true,
    });
    expect(Object.entries(codec.decode(bytes))).toEqual([
      ['a', 1],
      ['later', 2],
    ]);
  });
});

describe.each([2, 5])('odd objects with %i properties', (size) => {
  const base = () => Object.fromEntries([...'abcde'].slice(0, size).map((name) => [name, { n: 1 }]));
  const withGetter = (name, get) => Object.defineProperty(base(), name, { get });
  const trapped = (trap) => () => new Proxy(base(), { [trap]: () => JSON.parse('') });
  const makers = {
    frozen: () => Object.freeze(base()),
    'no prototype': () => Object.setPrototypeOf(base(), null),
    'an instance': () => Object.setPrototypeOf(base(), class Point {}.prototype),
    'a getter that throws': () => withGetter('b', () => JSON.parse('')),
    'a getter that deletes': () =>
      withGetter('a', function () {
        return delete this.b;
      }),
    'a getter that adds': () =>
      withGetter('a', function () {
        return Object.assign(this, { z: 1 }).z;
      }),
    'a getter that encodes': () => withGetter('b', () => codec.encode(base())),
    'a nested getter that changes a later value': () => {
      const object = base();
      object.a = {
        get n() {
          object.b = 2;
          return 1;
        },
      };
      return object;
    },
    'a cycle': () => {
      const object = base();
      object.b = [object];
      return object;
    },
    'a revoked proxy': () => {
      const { proxy, revoke } = Proxy.revocable(base(), {});
      revoke();
      return proxy;
    },
    'an array that shrinks': () => {
      const list = [
        {
          get n() {
            return list.pop();
          },
        },
        1,
        2,
      ];
      return { ...base(), b: list };
    },
    'a subclass of Array': () => ({ ...base(), b: class extends Array {}.of(1) }),
    ...Object.fromEntries(
      ['get', 'has', 'ownKeys', 'getPrototypeOf', 'getOwnPropertyDescriptor'].map((trap) => [
        `a proxy that throws in ${trap}`,
        trapped(trap),
      ]),
    ),
  };
  const codec = eager();

  test.each(Object.keys(makers))('%s', (name) => {
    for (const wrap of [(value) => value, (value) => ({ in: value }), (value) => ({ in: [value] })]) {
      warm(codec, wrap(base()), wrap({ ...base(), b: [1] }));
      assertSame(
        outcome(() => codec.encode(wrap(makers[name]()))),
        outcome(() => encode(wrap(makers[name]()))),
      );
    }
  });
});

test('the hooks of a tag run once for each value, and may call the codec', () => {
  let calls = 0;
  const inner = defineTag({ tag: 99, decode: (bytes) => [++calls, codec.decode(bytes)] });
  const codec = warm(eager(inner), { a: 1, b: 'text' });
  const value = codec.decode(fromHex('a2 6161 d863 48 a2616101616261 78 6163 6179'));
  expect(value).toEqual({ a: [1, { a: 1, b: 'x' }], c: 'y' });
});

test('what a more lenient reader of the same codec accepts is not learned', () => {
  const codec = eager(standardTags());
  for (let round = 0; round < 3; round++) codec.decode(fromHex('d818 44 a1 61c9 01'));
  expect(outcome(() => codec.decode(fromHex('a1 61c9 01'))).code).toBe('invalid-utf8');
});

test('keys that differ only in the order of their properties are still duplicates', () => {
  const keys = [
    { a: 1, b: 2 },
    { b: 2, a: 1 },
  ];
  const codec = warm(eager(), ...keys);
  expect(outcome(() => codec.encode(new Map(keys.map((key) => [key, 0])))).code).toBe('duplicate-key');
});

test('results share nothing, and hold nothing of an earlier message', () => {
  const codec = warm(eager(), { list: [], text: 'a long secret' });
  const [first, second] = [1, 2].map(() => codec.decode(encode({ list: [], text: '' })));
  expect(first.list).not.toBe(second.list);
  const cut = encode({ list: [], text: 'a long secret' }).slice(0, -6);
  expect(outcome(() => codec.decode(cut)).code).toBe('truncated');
});

test('sequences and streams use the generated code', async () => {
  const values = Array.from({ length: 50 }, (_, id) => ({ id, at: new Date(id), tags: ['x'] }));
  const codec = eager(standardTags());
  const bytes = encodeSequence(values, codec);
  const streamed = [];
  for await (const value of decodeStream([bytes.slice(0, 99), bytes.slice(99)], codec)) streamed.push(value);
  expect([streamed, [...decodeSequence(bytes, codec)]]).toEqual([values, values]);
  expect([generated('readMap'), generated('writeObject')]).toEqual([1, 1]);
});

test.each([
  ['where code cannot be generated', '--disallow-code-generation-from-strings'],
  ['with frozen built-ins', '--frozen-intrinsics'],
])('it works %s', (_, flag) => {
  const program = `import { createCodec } from '@cborkit/core'; import { jit } from '@cborkit/jit';
    const codec = createCodec({ extensions: [jit()] });
    const value = Array(999).fill({ a: [{ b: 1 }], c: { toString: 'x' } });
    console.log(JSON.stringify(codec.decode(codec.encode(value)).at(-1)));`;
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [flag, '--no-warnings', '--input-type=module', '-e', program],
    {
      cwd: import.meta.dirname,
    },
  );
  expect(`${stdout}${stderr}`).toBe('{"a":[{"b":1}],"c":{"toString":"x"}}\n');
});
