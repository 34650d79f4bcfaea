import { createCodec } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import * as s from '@cborkit/schema';
import { compile } from '@cborkit/schema/compile';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toHex } from '#test/bytes';
import { summary } from './support.js';

const runs = { seed: Number(process.env.SEED ?? 8949), numRuns: Number(process.env.RUNS ?? 150) };
const plain = createCodec();
const sorted = createCodec({ extensions: [deterministic()] });
const codecs = [
  plain,
  sorted,
  createCodec({ duplicateKeys: 'last', unknownTags: 'unwrap' }),
  createCodec({ maxDepth: 2, maxItems: 12, maxArrayLength: 3, maxMapSize: 4 }),
  createCodec({ extensions: [{ name: 'no null', simples: [{ simple: 22 }] }] }),
];

const names = fc.constantFrom(
  'a',
  'id',
  'name',
  'created',
  'a longer name',
  'é'.repeat(13),
  '7',
  '__proto__',
  'valueOf',
  '"\n',
);
const leaves = [
  [s.boolean(), fc.boolean()],
  [s.null(), fc.constant(null)],
  [s.uint8(), fc.nat(255)],
  [s.int({ min: 5, max: 9 }), fc.integer({ min: 5, max: 9 })],
  [s.int(), fc.maxSafeInteger()],
  [s.int64(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  [s.float16(), fc.integer({ min: -99, max: 99 }).map((value) => value / 4)],
  [s.float32(), fc.float()],
  [s.float64(), fc.double()],
  [s.number(), fc.oneof(fc.double(), fc.integer())],
  [s.text(), fc.string({ unit: 'binary' })],
  [s.bytes(), fc.uint8Array()],
  [s.enum(['x', 1]), fc.constantFrom('x', 1)],
  [s.union([s.text(), s.int8()]), fc.oneof(fc.string(), fc.nat(99))],
].map(([schema, values]) => ({ schema, values }));

function structOf(fields, as, unknown) {
  const isOptional = (field, index) =>
    (as === 'array' ? index === fields.length - 1 : true) && field.optional;
  const shape = fields.map((field, index) => [
    field.name,
    s.field(field.type.schema, { optional: isOptional(field, index) }),
  ]);
  const entries = fields.map((field, index) =>
    fc.oneof(
      field.type.values.map((value) => [[field.name, value]]),
      ...(isOptional(field, index) ? [fc.constant([])] : []),
    ),
  );
  return {
    schema: s.struct(Object.fromEntries(shape), { as, unknown }),
    values: fc.tuple(...entries).map((all) => Object.fromEntries(all.flat())),
  };
}

/** A schema, with an arbitrary for its values. */
const { type: types } = fc.letrec((tie) => {
  const wrap = (make, values) =>
    tie('type').map((type) => ({ schema: make(type.schema), values: values(type.values) }));
  const fields = fc.uniqueArray(fc.record({ name: names, type: tie('type'), optional: fc.boolean() }), {
    selector: (field) => field.name,
    maxLength: 7,
  });
  const unknown = fc.constantFrom('ignore', 'refuse');
  return {
    type: fc.oneof(
      { maxDepth: 3 },
      { weight: 4, arbitrary: fc.constantFrom(...leaves) },
      {
        weight: 5,
        arbitrary: fc.tuple(fields, unknown).map(([all, policy]) => structOf(all, 'map', policy)),
      },
      fields.map((all) =>
        structOf(
          all.filter(({ name }) => name !== '7'),
          'array',
        ),
      ),
      wrap(s.array, (values) => fc.array(values, { maxLength: 4 })),
      wrap(s.nullable, fc.option),
      wrap(
        (schema) => s.tuple([schema, schema]),
        (values) => fc.tuple(values, values),
      ),
      wrap(s.record, (values) => fc.array(fc.tuple(names, values), { maxLength: 3 }).map(Object.fromEntries)),
      wrap(
        (schema) => s.tagged(9, schema),
        (values) => values,
      ),
      wrap(s.embedded, (values) => values),
    ),
  };
});
const cases = types.chain(({ schema, values }) => values.map((value) => ({ schema, value })));

/** A result with its property order, or an error. Anything but a CborError fails the test. */
function outcome(action) {
  try {
    const value = action();
    return { bytes: toHex(plain.encode(value)) };
  } catch (error) {
    expect(error.code, error.stack).toMatch(/^(?!hook-failed)[a-z0-9-]+$/);
    return summary(error);
  }
}

test('values come back, as CBOR that the core accepts', () => {
  fc.assert(
    fc.property(cases, fc.constantFrom(plain, sorted), ({ schema, value }, codec) => {
      const bytes = s.bind(schema, codec).encode(value);
      codec.decode(bytes);
      expect(toHex(compile(schema, codec).encode(value))).toBe(toHex(bytes));
      for (const bind of [s.bind, compile]) {
        // Sorted bytes put the fields out of their declared order.
        expect(toHex(sorted.encode(bind(schema).decode(bytes)))).toBe(toHex(sorted.encode(value)));
      }
      expect(toHex(sorted.encode(schema['~standard'].validate(value).value))).toBe(
        toHex(sorted.encode(value)),
      );
    }),
    runs,
  );
});

const interesting = [
  0, 24, 0x20, 0x40, 0x61, 0x7f, 0x80, 0x82, 0x9f, 0xa0, 0xa2, 0xbf, 0xc9, 0xf5, 0xf6, 0xf9, 0xff,
];
const edits = fc.array(
  fc.tuple(fc.nat(), fc.nat(3), fc.array(fc.constantFrom(...interesting), { maxLength: 2 })),
  {
    minLength: 12,
    maxLength: 12,
  },
);

test('generated code reads damaged input as the plain reader does', () => {
  fc.assert(
    fc.property(cases, fc.constantFrom(...codecs), edits, ({ schema, value }, codec, changes) => {
      const [bound, compiled] = [s.bind(schema, codec), compile(schema, codec)];
      const bytes = s.bind(schema, codec === sorted ? sorted : plain).encode(value);
      const damaged = changes.map(([at, removed, added]) =>
        Uint8Array.from(
          [...bytes].toSpliced(at % bytes.length, removed === 3 ? Infinity : removed, ...added),
        ),
      );
      for (const input of [bytes, s.bind(schema).encode(value), ...damaged]) {
        const expected = outcome(() => s.bind(schema, codec).decode(input));
        // A reader that has learned from earlier input must agree with a fresh one too.
        expect(outcome(() => bound.decode(input))).toEqual(expected);
        expect(outcome(() => compiled.decode(input))).toEqual(expected);
        if (expected.bytes) codec.decode(input);
      }
    }),
    runs,
  );
});

/** A copy of a value with one part, found by `steps`, replaced. */
function replaced(value, [step, ...steps], part) {
  const keys = typeof value === 'object' && value && !ArrayBuffer.isView(value) ? Object.keys(value) : [];
  if (step === undefined || !keys.length) return part;
  const chosen = keys[step % keys.length];
  const entries = Object.entries(value).map(([key, old]) => [
    key,
    key === chosen ? replaced(old, steps, part) : old,
  ]);
  return Array.isArray(value) ? entries.map((entry) => entry[1]) : Object.fromEntries(entries);
}

test('generated code, the plain writer and validate refuse the same values', () => {
  const parts = [undefined, null, -0, -1, 0.1, 300, 2n, '', true, [], [1], {}, { extra: 1 }, new Map()];
  const steps = fc.array(fc.nat(), { maxLength: 3 });
  fc.assert(
    fc.property(cases, fc.constantFrom(...codecs), steps, ({ schema, value }, codec, path) => {
      const [bound, compiled] = [s.bind(schema, codec), compile(schema, codec)];
      for (const input of [value, ...parts.map((part) => replaced(value, path, part))]) {
        const expected = outcome(() => bound.encode(input));
        expect(outcome(() => compiled.encode(input))).toEqual(expected);
        if (codec === plain)
          expect(schema['~standard'].validate(input).issues?.length > 0).toBe(!expected.bytes);
      }
    }),
    runs,
  );
});
