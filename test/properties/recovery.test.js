import { Tagged } from '@cborkit/core';
import { jsonDecoder } from '@cborkit/json';
import * as s from '@cborkit/schema';
import { compile } from '@cborkit/schema/compile';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commonValue, coreValue, forAll } from './arbitraries.js';
import { codecs } from './codecs.js';
import { assertSame, outcome } from './outcomes.js';
import { damaged } from './spell.js';

const cycle = { a: [] };
cycle.a.push(cycle);
const throwing = {
  get a() {
    throw new Error('a getter failed');
  },
};
const unwritable = fc.constantFrom(cycle, throwing, () => {}, '\ud800', new Map().set(1, 0).set(1n, 0));

// Each fault lies where some state has been set: in a tag's context, an embedded item, a key or a set.
const enclosings = [[], [0xd7], [0xd9, 0xd9, 0xf7], [0xa2, 0, 0], [0xd9, 1, 2, 0x82], [0xd2, 0x84]];
const input = fc.oneof(
  fc
    .tuple(fc.constantFrom(...enclosings), damaged())
    .map(([before, item]) => Uint8Array.of(...before, ...item)),
  damaged().map((item) => Uint8Array.of(0xd8, 24, 0x59, item.length >> 8, item.length, ...item)),
  damaged(commonValue),
);
const value = fc.oneof(
  commonValue,
  coreValue,
  fc.tuple(commonValue, unwritable).map(([good, bad]) => ({ a: good, b: new Tagged(22, [good, bad]) })),
);
const step = fc.oneof(fc.tuple(fc.constant('decode'), input), fc.tuple(fc.constant('encode'), value));

const Loose = s.union([
  s.struct({ a: s.optional(s.any()), others: s.rest() }),
  s.tagged(24, s.embedded(s.any())),
  s.any(),
]);
const makers = {
  ...codecs,
  schema: () => s.bind(Loose, codecs.textTags()),
  'compiled schema': () => compile(Loose, codecs.standard()),
  json: () => ({ ...codecs.core(), decode: jsonDecoder().decode }),
};

test.each(Object.keys(makers))('after any error, %s answers as a new one does', (name) => {
  const used = makers[name]();
  const errors = { decode: 0, encode: 0 };
  forAll(
    [fc.array(step, { minLength: 5, maxLength: 5 })],
    (steps) => {
      // All steps run before any is compared, so that a later one may spoil an earlier result.
      const answers = steps.map(([method, argument]) => outcome(() => used[method](argument)));
      steps.forEach(([method, argument], index) => {
        assertSame(
          answers[index],
          outcome(() => makers[name]()[method](argument)),
        );
        if (answers[index].code) errors[method]++;
      });
    },
    60,
  );
  expect(Math.min(errors.decode, errors.encode)).toBeGreaterThan(10);
});
