// A warm codec with jit() against the same codec without it.
import { createCodec, defineTag, Float } from '@cborkit/core';
import { wrapRead, wrapWrite } from '@cborkit/core/kit';
import { jit } from '@cborkit/jit';
import { instancesAsMaps, renameKeys, replacer, reviver, useToJSON } from '@cborkit/mapping';
import { records } from '@cborkit/records';
import { sharedValues, stringRefs } from '@cborkit/references';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shipped } from '../../../test/composition/shipped.js';
import { coreValue, forAll, standardValue, text } from '../../../test/properties/arbitraries.js';
import { assertSame, outcome } from '../../../test/properties/outcomes.js';
import { spelled } from '../../../test/properties/spell.js';
import { generated } from './generated.js';

const edges = [23, 24, 255, 256, 65_535, 65_536, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1, 2 ** 32, 2 ** 53 - 1];
const leaf = fc.oneof(
  fc.constantFrom(0, -0, 0.1, 1.5, 100_000.5, 2 ** 53, NaN, Infinity, null, true, false, undefined),
  fc.constantFrom(...edges.flatMap((edge) => [edge, -edge, -edge - 1])),
  fc.nat(300).map((length) => 'x'.repeat(length)),
  text,
);
const key = fc.constantFrom('a', 'b', 'id', 'ids', 'é水', '', 'a name that is longer than 23 bytes');

/** Objects with few keys, so that shapes recur and differ in one place. */
const recordOf = (other) =>
  fc.letrec((tie) => ({
    item: fc.oneof(
      { maxDepth: 3 },
      leaf,
      leaf,
      other,
      tie('record'),
      fc.array(tie('item'), { maxLength: 3 }),
      fc.array(leaf, { minLength: 23, maxLength: 26 }),
    ),
    record: fc.dictionary(key, tie('item'), { maxKeys: 4, noNullPrototype: true }),
  })).record;
const record = recordOf(coreValue);

/** The order of keys counts too. */
const inOrder = (value) =>
  value && Object.getPrototypeOf(value) === Object.prototype
    ? { entries: Object.entries(value).map(([name, item]) => [name, inOrder(item)]) }
    : Array.isArray(value)
      ? value.map(inOrder)
      : value;

function agree([plain, fast], method, input) {
  const run = (codec) => outcome(() => inOrder(codec[method](input)));
  const expected = run(plain);
  for (let round = 0; round < 3; round++) assertSame(run(fast), expected);
}

const pair = (options = {}) =>
  [options, { ...options, extensions: [options.extensions ?? [], jit({ threshold: 1 })] }].map((all) =>
    createCodec(all),
  );

const options = [
  {},
  { duplicateKeys: 'first', invalidText: 'replace', unknownTags: 'unwrap', floats: 'boxed' },
  { duplicateKeys: 'last', undefinedProperties: 'omit', output: 'pooled', bytes: 'view' },
  { maxDepth: 2 },
  { maxItems: 9 },
  { maxArrayLength: 2, maxMapSize: 3 },
  { maxStringSize: 24.5 },
  { maxDepth: Infinity, maxItems: Infinity, maxMemory: Infinity },
];

test.each(options)('with %j, any spelling reads alike, also when cut off or changed', (given) => {
  forAll(
    [spelled(record), spelled(record), fc.array(fc.tuple(fc.nat(), fc.nat(255)))],
    (one, other, changes) => {
      const codecs = pair(given);
      const { bytes } = one;
      for (const input of [bytes, other.bytes, bytes]) agree(codecs, 'decode', input);
      for (const [place, byte] of changes) {
        agree(codecs, 'decode', bytes.slice(0, place % bytes.length));
        agree(codecs, 'decodeFirst', bytes.with(place % bytes.length, byte));
      }
    },
    150,
  );
  expect(generated('readMap')).toBeGreaterThan(20);
});

test.each(options.filter(({ invalidText }) => !invalidText))('with %j, values are written alike', (given) => {
  const codecs = pair(given);
  const unwritable = fc.constantFrom(
    '\ud800',
    Symbol.iterator,
    Math.max,
    2n ** 64n,
    new Date(0),
    new Float(1),
  );
  forAll(
    [recordOf(fc.oneof(coreValue, unwritable))],
    (value) => agree(codecs, 'encode', [value, value]),
    600,
  );
  expect(Math.min(generated('writeObject'), generated('writeArray'))).toBeGreaterThan(20);
});

const sample = {
  id: 70_000,
  at: 2 ** 40,
  ratio: 0.1,
  name: 'Ann',
  tags: ['x', -3],
  child: { ok: true, none: [] },
};

test('each cut and each changed byte of a hot message gives the same outcome', () => {
  const codecs = pair();
  // Small inputs are copied, and large ones are read where they lie.
  for (const value of [sample, [new Uint8Array(600), sample]]) {
    const bytes = codecs[0].encode(value);
    agree(codecs, 'decode', bytes);
    for (let at = Math.max(0, bytes.length - 80); at < bytes.length; at++) {
      agree(codecs, 'decode', bytes.subarray(0, at));
      for (const byte of [0, 24, 27, 59, 0x60, 0x61, 0x78, 0x80, 0x98, 0xa0, 0xa2, 0xbf, 0xc3, 0xfb, 0xff])
        agree(codecs, 'decode', bytes.with(at, byte));
    }
  }
});

test('each budget of memory stops a hot shape where it stops the core', () => {
  const small = { id: 1, at: 1, ratio: 1, name: '', tags: [], child: 1 };
  const bytes = createCodec().encode([sample, sample]);
  const codes = new Set();
  for (let maxMemory = 400; maxMemory < 1500; maxMemory += 4) {
    const codecs = pair({ maxMemory });
    agree(codecs, 'decode', codecs[0].encode(small));
    agree(codecs, 'decode', bytes);
    codes.add(outcome(() => codecs[1].decode(bytes)).code);
  }
  expect([...codes]).toEqual(['max-memory', undefined]);
});

test('a tag that refuses a hot shape reports the same offset', () => {
  const refusing = defineTag({ tag: 99, decode: () => JSON.parse('') });
  const codecs = pair({ extensions: [refusing] });
  forAll([spelled(record)], ({ bytes }) => agree(codecs, 'decode', Uint8Array.of(0xd8, 99, ...bytes)));
});

const shouting = (wrap, hooks) => () => ({ name: 'stranger', provides: [wrap(hooks)] });
const upper = (value) => (typeof value === 'string' ? value.toUpperCase() : value);
const neighbours = {
  ...shipped,
  records,
  sharedValues,
  stringRefs,
  useToJSON,
  instancesAsMaps,
  renameKeys: () => renameKeys({ a: 1 }),
  replacer: () => replacer((_, value) => upper(value)),
  reviver: () => reviver((_, value) => (typeof value === 'string' ? `${value}!` : value)),
  'a wrapper of values read': shouting(wrapRead, { value: (next) => (reader) => [next(reader)] }),
  'a wrapper of maps read': shouting(wrapRead, { map: (next) => (reader, asMap) => [next(reader, asMap)] }),
  'a wrapper of floats read': shouting(wrapRead, { float: (next) => (reader) => `${next(reader)}` }),
  'a wrapper of entries': shouting(wrapRead, {
    entry:
      (next) =>
      (value, ...rest) =>
        next(upper(value), ...rest),
  }),
  'a wrapper of values': shouting(wrapWrite, {
    value: (next) => (value, writer) => next(upper(value), writer),
  }),
  'a wrapper of text': shouting(wrapWrite, { text: (next) => (value, writer) => next(upper(value), writer) }),
  'a wrapper of arrays': shouting(wrapWrite, {
    array: (next) => (array, writer) => next([...array, 0], writer),
  }),
  'a wrapper of objects': shouting(wrapWrite, {
    object: (next) => (object, writer) => next({ ...object, added: 1 }, writer),
  }),
  'a test of objects': () =>
    defineTag({ tag: 99, test: (value) => Object.hasOwn(value, 'id'), encode: () => 0 }),
  'a check of text': () => {
    const checkText = (value) => (value === 'b' || value.length === 5 ? JSON.parse('') : undefined);
    return { name: 'stranger', read: { checkText }, write: { checkText } };
  },
  'a simple value': () => ({
    name: 'stranger',
    simples: [{ simple: 22, read: () => 'nil' }, { simple: 21 }],
  }),
};

test.each(Object.keys(neighbours))('before and after %s, nothing changes', (name) => {
  const neighbour = neighbours[name]();
  const fast = jit({ threshold: 1 });
  const [plain, ...orders] = [[neighbour], [neighbour, fast], [fast, neighbour]].map((extensions) =>
    createCodec({ extensions }),
  );
  forAll(
    [recordOf(standardValue), spelled(record)],
    (value, { bytes }) => {
      const written = outcome(() => plain.encode(value)).value;
      for (const codec of orders) {
        agree([plain, codec], 'encode', value);
        agree([plain, codec], 'decode', bytes);
        if (written) agree([plain, codec], 'decode', written);
      }
    },
    40,
  );
});
