import { Simple, Tagged } from '@cborkit/core';
import fc from 'fast-check';

/** Checks a property, on the same cases in every run. */
export const forAll = (arbitraries, predicate, numRuns = 300) =>
  fc.assert(
    fc.property(...arbitraries, (...values) => void predicate(...values)),
    { seed: 8949, numRuns },
  );

export const forAllAsync = (arbitraries, predicate, numRuns = 300) =>
  fc.assert(fc.asyncProperty(...arbitraries, predicate), { seed: 8949, numRuns });

/** An endless supply of choices: `choose(n)` is below n. It shrinks to always 0. */
export const choices = fc.array(fc.nat(255), { minLength: 1, maxLength: 40, size: 'max' }).map((list) => {
  const chooser = () => {
    let next = 0;
    return (limit) => list[next++ % list.length] % limit;
  };
  return Object.assign(chooser, { [fc.toStringMethod]: () => `choices(${list})` });
});

// Few names, so that key sequences repeat and the key caches are hit.
const names = [
  'a',
  'b',
  'id',
  'abc',
  'abcd',
  'abcdefgh',
  'é',
  '',
  '7',
  '__proto__',
  'constructor',
  'toString',
];
export const text = fc.oneof(
  fc.constantFrom(...names),
  fc.string({ unit: 'binary' }),
  fc.string({ minLength: 120, maxLength: 140 }),
);
const key = fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...names) }, text);
const bytes = fc.uint8Array({ maxLength: 80, size: 'max' });
const narrowed = (value) => (Number.isSafeInteger(Number(value)) ? Number(value) : value);
const integer = (bits) =>
  fc.oneof(fc.integer({ min: -300, max: 300 }), fc.bigInt(-(2n ** bits), 2n ** bits - 1n).map(narrowed));
const fraction = fc.oneof(fc.double(), fc.float()).filter((value) => Number.isFinite(value) && value % 1);

const arrayOf = (item) => fc.array(item, { maxLength: 5 });
const entriesOf = (keys, item, minLength = 0) =>
  fc.uniqueArray(fc.tuple(keys, item), { minLength, maxLength: 5, selector: ([name]) => fc.stringify(name) });
const objectOf = (item) => entriesOf(key, item).map(Object.fromEntries);
const otherKey = fc.oneof(integer(64n), bytes, arrayOf(fc.nat(3)), fc.boolean());
const mapOf = (item) =>
  entriesOf(fc.oneof(otherKey, key), item, 1)
    .filter((entries) => entries.some(([name]) => typeof name !== 'string'))
    .map((entries) => new Map(entries));

const nested = (leaves, ...containers) =>
  fc.letrec((tie) => ({
    item: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(...leaves),
      ...[arrayOf, objectOf, ...containers].map((container) => container(tie('item'))),
    ),
  })).item;

const commonLeaves = [text, integer(63n), fraction, fc.constantFrom(true, false, null)];
const coreLeaves = [
  ...commonLeaves,
  bytes,
  integer(64n),
  fc.constantFrom(undefined, -0, NaN, -Infinity, 2 ** 53, new Simple(0), new Simple(255)),
];
const taggedOf = (item) =>
  fc.tuple(fc.constantFrom(6, 1000, 2n ** 63n), item).map((parts) => new Tagged(...parts));

/** Values that JSON and every preset can hold. */
export const commonValue = nested(commonLeaves);

/** Values of the core's data model, as it decodes them. */
export const coreValue = nested(coreLeaves, mapOf, taggedOf);

/** The same, with values of the standard tags. */
export const standardValue = nested(
  [
    ...coreLeaves,
    integer(200n),
    fc.date({ min: new Date(-1e13), max: new Date(1e13), noInvalidDate: true }),
    fc.float64Array({ noNaN: true }),
    fc.int16Array(),
  ],
  mapOf,
  taggedOf,
  (item) => entriesOf(key, item).map((entries) => new Map(entries)),
  () =>
    fc.uniqueArray(fc.oneof(otherKey, key), { selector: fc.stringify }).map((members) => new Set(members)),
);
