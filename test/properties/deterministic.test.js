import { decode, Tagged } from '@cborkit/core';
import { encodeJson, jsonToCbor } from '@cborkit/json';
import * as s from '@cborkit/schema';
import { compile } from '@cborkit/schema/compile';
import { describe, test } from 'vitest';
import { choices, commonValue, coreValue, forAll, standardValue } from './arbitraries.js';
import { sortingCodecs } from './codecs.js';
import { assertSame } from './outcomes.js';
import { spelled } from './spell.js';

/** An equal value, with the entries of each object, map and set added in another order. */
function reordered(value, choose) {
  const again = (member) => reordered(member, choose);
  const shuffled = (members) => {
    const left = Array.from(members, again);
    return Array.from(members, () => left.splice(choose(left.length), 1)[0]);
  };
  if (Array.isArray(value)) return value.map(again);
  if (value instanceof Tagged) return new Tagged(value.tag, again(value.value));
  if (value instanceof Map) return new Map(shuffled(value));
  if (value instanceof Set) return new Set(shuffled(value));
  const isPlain = value && Object.getPrototypeOf(value) === Object.prototype;
  return isPlain ? Object.fromEntries(shuffled(Object.entries(value))) : value;
}

describe.each(Object.keys(sortingCodecs))('%s', (name) => {
  const codec = sortingCodecs[name]();
  const isGeneral = name === 'bytewise' || name === 'length-first';

  test('output does not depend on insertion order, and passes its own checks', () => {
    forAll([isGeneral ? standardValue : commonValue, choices], (value, chooser) => {
      const bytes = codec.encode(value);
      assertSame(codec.encode(reordered(value, chooser())), bytes);
      assertSame(codec.encode(codec.decode(bytes)), bytes);
    });
  });

  test('every spelling of a value is rewritten alike', () => {
    forAll([spelled(isGeneral ? coreValue : commonValue)], ({ value, bytes }) =>
      assertSame(codec.encode(decode(bytes)), codec.encode(value)),
    );
  });

  test('schemas and the JSON bridge write what the codec writes', () => {
    const Pair = s.struct({ zz: s.any(), y: s.record(s.any()) });
    const schemas = [s.bind(Pair, codec), compile(Pair, codec)];
    forAll([commonValue, choices], (member, chooser) => {
      const value = { zz: member, y: { bb: 1, c: member, a: 2 } };
      const other = reordered(value, chooser());
      for (const schema of schemas) assertSame(schema.encode(other), codec.encode(value));
      assertSame(jsonToCbor(encodeJson(other), { codec }), codec.encode(value));
    });
  });
});
