// Generated graphs go through the mapping, reference and record extensions, in pairs and beside other plugins.
import { ConfigError, createCodec } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { cborToJson, jsonToCbor } from '@cborkit/json';
import { instancesAsMaps, renameKeys, replacer, reviver, useToJSON } from '@cborkit/mapping';
import { cose } from '@cborkit/preset-cose';
import { dagCbor } from '@cborkit/preset-dag-cbor';
import { dcbor } from '@cborkit/preset-dcbor';
import { kubernetes } from '@cborkit/preset-kubernetes';
import { ctap2 } from '@cborkit/preset-webauthn';
import { records } from '@cborkit/records';
import { sharedValues, stringRefs } from '@cborkit/references';
import * as s from '@cborkit/schema';
import { simpleValues } from '@cborkit/simple-values';
import { decodeSequence, encodeSequence } from '@cborkit/stream';
import { strictFloat } from '@cborkit/strict-float';
import { selfDescribed, standardTags } from '@cborkit/tags';
import { textTags } from '@cborkit/text-tags';
import { expect, test } from 'vitest';
import { fromHex } from '#test/bytes';
import { randomFor } from '../tools/fuzz/random.js';

const ours = {
  useToJSON: useToJSON(),
  instancesAsMaps: instancesAsMaps(),
  replacer: replacer((_, value) => value),
  reviver: reviver((_, value) => value),
  renameKeys: renameKeys({ name: 'n', list: 'items' }),
  sharedValues: sharedValues(),
  stringRefs: stringRefs(),
  records: records(),
};
const others = {
  deterministic: deterministic(),
  'length-first': deterministic({ keyOrder: 'length-first' }),
  standardTags: standardTags(),
  selfDescribed: selfDescribed(),
  textTags: textTags({ encodeBytesAs: 'base64' }),
  strictFloat: strictFloat(),
  simpleValues: simpleValues(),
  cose: cose(),
  ctap2: ctap2(),
  dagCbor: dagCbor(),
  dcbor: dcbor(),
  kubernetes: kubernetes(),
};
const all = { ...ours, ...others };
const pairs = Object.keys(ours).flatMap((one) =>
  Object.keys(all).flatMap((other) => [[one, other], ...(other in others ? [[other, one]] : [])]),
);
const conflicts = ['ctap2 stringRefs', 'dagCbor stringRefs'];

const Entry = s.struct({ name: s.text(), list: s.array(s.union([s.int(), s.text()])), more: s.any() });
const entries = () =>
  ['first', 'second', 'first'].map((name) => ({ list: [1, name], more: { name, other: [name] }, name }));

test.each(pairs)('%s with %s reads what it writes', (...names) => {
  const make = () => createCodec({ extensions: names.map((name) => all[name]) });
  if (conflicts.includes([...names].sort().join(' '))) return expect(make).toThrow(ConfigError);
  const codec = make();
  const bound = s.bind(s.array(Entry), codec);
  const value = entries();
  for (const bytes of [
    codec.encode(value),
    bound.encode(value),
    jsonToCbor(JSON.stringify(value), { codec }),
  ]) {
    expect(codec.decode(bytes)).toEqual(value);
    expect(bound.decode(bytes)).toEqual(value);
    expect(JSON.parse(cborToJson(bytes, { codec }))).toEqual(value);
  }
  expect([...decodeSequence(encodeSequence(value, codec), codec)]).toEqual(value);
});

test('strings inside a COSE message are counted', () => {
  const codec = createCodec({ extensions: [stringRefs(), cose(), others.textTags] });
  const message = codec.decode(fromHex('d284 43a10126 a104436b6964 43616263 43616263'));
  expect(codec.decode(codec.encode([message, 'after', message, 'after']))).toEqual([
    message,
    'after',
    message,
    'after',
  ]);
});

/** A value whose objects recur and contain themselves. Set members and object keys differ by a number. */
function graph(random) {
  const made = [];
  const text = () => random.pick(['name', 'list', 'abc', 'abcd', 'other', '7', '']);
  function next(depth) {
    const kind = random.below(depth > 3 ? 5 : 10);
    if (kind < 4) return [text(), random.below(300), new Date(0), Uint8Array.of(1, 2, 3)][kind];
    if (kind === 4) return made.length ? random.pick(made) : null;
    const value = [[], {}, {}, new Map(), new Set()][kind - 5];
    made.push(value);
    for (let left = random.below(4); left > 0; left--) {
      if (Array.isArray(value)) value.push(next(depth + 1));
      else if (value instanceof Set) value.add([left, next(depth + 1)]);
      else if (value instanceof Map)
        value.set(
          random.below(4) ? random.pick([left, `k${left}`]) : [left, next(depth + 1)],
          next(depth + 1),
        );
      else value[text()] = next(depth + 1);
    }
    return value;
  }
  return [next(0), next(0), next(0)];
}

/** Whether two graphs have the same values, and the same objects in the same places. */
function isSameGraph(a, b, twins = new Map(), taken = new Set()) {
  if (Object(a) !== a) return a === b;
  if (twins.has(a)) return twins.get(a) === b;
  if (a.constructor !== b?.constructor || taken.has(b)) return false;
  twins.set(a, b);
  taken.add(b);
  const [left, right] = [a, b].map((each) =>
    each instanceof Date ? [+each] : each[Symbol.iterator] ? [...each] : Object.entries(each),
  );
  return (
    left.length === right.length && left.every((part, index) => isSameGraph(part, right[index], twins, taken))
  );
}

test('generated graphs come back as they were, whichever extensions are added in whichever order', () => {
  for (let index = 0; index < 300; index++) {
    const random = randomFor(1, index);
    const extensions = [ours.sharedValues];
    for (const each of Object.values(ours))
      if (random.below(2)) extensions.splice(random.below(extensions.length + 1), 0, each);
    const codec = createCodec({ extensions: [extensions, others.standardTags] });
    const value = graph(random);
    expect(
      isSameGraph(value, codec.decode(codec.encode(value))),
      `case ${index} ${extensions.map((each) => each.name)}`,
    ).toBe(true);
  }
});
