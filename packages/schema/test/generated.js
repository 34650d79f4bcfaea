// Schemas made at random, each with an arbitrary for the values that it decodes to.
import { Tagged } from '@cborkit/core';
import * as s from '@cborkit/schema';
import fc from 'fast-check';

// Few names and values, so that the members of a union often overlap.
const names = fc.constantFrom('a', 'b', 'long name', '5');
const small = fc.integer({ min: 0, max: 3 });
const texts = fc.constantFrom('', 'a', 'one', 'long name', 'é');
const bytes = fc
  .constantFrom([], [1], [0x61], [0x61, 0x61], [0xa0], [1, 2, 3, 4])
  .map((list) => Uint8Array.from(list));
const fractions = fc.constantFrom(0, -0, 1, 1.5, NaN, Infinity);
const doubles = fc.oneof(fractions, fc.constantFrom(0.1, 2049, 2 ** 40 + 0.5));
const anything = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(small, texts, bytes, doubles, fc.boolean(), fc.constant(null)),
    fc.array(tie('value'), { maxLength: 2 }),
    fc.array(fc.tuple(names, tie('value')), { maxLength: 3 }).map(Object.fromEntries),
    tie('value').map((value) => new Tagged(9, value)),
  ),
})).value;

const type = (label, schema, values) => ({ label, schema, values });

const leaves = [
  type('boolean', s.boolean(), fc.boolean()),
  type('null', s.null(), fc.constant(null)),
  type('uint8', s.uint8(), small),
  type('int', s.int(), fc.oneof(small, fc.constantFrom(-1, 2049))),
  type('uint64', s.uint64(), fc.constantFrom(0n, 1n, 300n, 2n ** 63n)),
  type('anyInt', s.anyInt(), fc.constantFrom(1, -300, 2n ** 63n)),
  type('float16', s.float16(), fractions),
  type('float32', s.float32(), doubles.map(Math.fround)),
  type('float64', s.float64(), doubles),
  type('number', s.number(), doubles),
  type('text', s.text(), texts),
  type('bytes', s.bytes(), bytes),
  type('bytes(1)', s.bytes(1), fc.constant(Uint8Array.of(0x61))),
  type('literal(1)', s.literal(1), fc.constant(1)),
  type('literal(a)', s.literal('a'), fc.constant('a')),
  type('enum', s.enum({ one: 1, none: null }), fc.constantFrom('one', 'none')),
  type('any', s.any(), anything),
];

const labels = (types) => types.map(({ label }) => label).join(', ');
const schemas = (types) => types.map(({ schema }) => schema);

function structOf([fields, unknown]) {
  const shape = fields.map(({ name, of, optional }) => [name, s.field(of.schema, { optional })]);
  const entries = fields.map(({ name, of, optional }) =>
    fc.oneof(
      of.values.map((value) => [[name, value]]),
      ...(optional ? [fc.constant([])] : []),
    ),
  );
  if (unknown === 'rest') {
    shape.push(['more', s.rest()]);
    const kept = fc.array(fc.tuple(fc.oneof(names, small), anything), { maxLength: 2 });
    entries.push(kept.map((pairs) => [['more', new Map(pairs)]]));
  }
  return type(
    `struct(${fields.map(({ name, of, optional }) => `${name}${optional ? '?' : ''}: ${of.label}`)}; ${unknown})`,
    s.struct(Object.fromEntries(shape), unknown === 'rest' ? {} : { unknown }),
    fc.tuple(...entries).map((all) => Object.fromEntries(all.flat())),
  );
}

const { any: types } = fc.letrec((tie) => {
  const wrap = (name, make, values = (same) => same) =>
    tie('any').map((of) => type(`${name}(${of.label})`, make(of.schema), values(of.values)));
  const several = fc.array(tie('any'), { minLength: 2, maxLength: 3 });
  const either = (name, make) =>
    several.map((all) =>
      type(`${name}(${labels(all)})`, make(schemas(all)), fc.oneof(...all.map(({ values }) => values))),
    );
  const entries = (keys) => (values) => fc.array(fc.tuple(keys, values), { maxLength: 2 });
  const fields = fc.uniqueArray(fc.record({ name: names, of: tie('any'), optional: fc.boolean() }), {
    selector: ({ name }) => name,
    maxLength: 3,
  });
  return {
    any: fc.oneof(
      { maxDepth: 3 },
      { weight: 6, arbitrary: fc.constantFrom(...leaves) },
      { weight: 5, arbitrary: either('union', s.union) },
      { weight: 4, arbitrary: either('choice', s.choice) },
      { weight: 5, arbitrary: fc.tuple(fields, fc.constantFrom('ignore', 'refuse', 'rest')).map(structOf) },
      several.map((all) =>
        type(`tuple(${labels(all)})`, s.tuple(schemas(all)), fc.tuple(...all.map(({ values }) => values))),
      ),
      wrap('array', s.array, (values) => fc.array(values, { maxLength: 3 })),
      wrap('nullable', s.nullable, fc.option),
      wrap('record', s.record, (values) => entries(names)(values).map(Object.fromEntries)),
      wrap(
        'map',
        (of) => s.map(s.text(), of),
        (values) => entries(names)(values).map((all) => new Map(all)),
      ),
      wrap('tag9', (of) => s.tagged(9, of)),
      wrap('tag10', (of) => s.tagged(10, of)),
      wrap('embedded', s.embedded),
    ),
  };
});

/** A schema, its description, and some of its values. */
export const cases = types.chain(({ label, schema, values }) =>
  fc.array(values, { minLength: 1, maxLength: 5 }).map((samples) => ({
    schema,
    samples,
    [fc.toStringMethod]: () => `${label} with ${fc.stringify(samples)}`,
  })),
);
