// Schemas under extensions that refer to earlier items, or change keys.
import { isDeepStrictEqual } from 'node:util';
import { CborError, createCodec } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { renameKeys } from '@cborkit/mapping';
import { records } from '@cborkit/records';
import { sharedValues, stringRefs } from '@cborkit/references';
import * as s from '@cborkit/schema';
import { standardTags } from '@cborkit/tags';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '#test/bytes';
import { cases } from './generated.js';
import { describeBoth } from './support.js';

const runs = { seed: Number(process.env.SEED ?? 8949), numRuns: Number(process.env.RUNS ?? 40) };

const extensions = {
  'string references': [stringRefs()],
  'shared values': [sharedValues()],
  records: [records()],
  'renamed keys': [renameKeys({ a: -1, b: 'bee', type: 'kind', name: -2 })],
  'sorted references': [stringRefs(), sharedValues(), deterministic(), standardTags()],
  'all of them': [
    stringRefs(),
    sharedValues(),
    records(),
    renameKeys({ 'long name': 'other', type: 'kind' }),
  ],
};

describeBoth('schemas with extensions', ({ bind }) => {
  const Person = s.struct({ name: s.text(), photo: s.bytes(), tags: s.array(s.enum(['first', 'second'])) });
  const Event = s.union([
    s.struct({ who: Person, type: s.literal('joined') }),
    s.struct({
      who: s.nullable(Person),
      notes: s.record(s.union([s.text(), s.bytes()])),
      type: s.literal('parted'),
    }),
  ]);
  const who = { name: 'joined', photo: fromHex('01020304'), tags: ['first', 'second', 'first'] };
  const notes = { name: 'parted', photo: who.photo, first: 'later' };
  const events = [
    { who, type: 'joined' },
    { who, notes, type: 'parted' },
    { who: null, notes, type: 'parted' },
    { who, type: 'joined' },
  ];

  test.each(Object.keys(extensions))(
    'a schema and its codec read each other, again and again: %s',
    (name) => {
      const codec = createCodec({ extensions: extensions[name] });
      const bound = bind(s.array(Event), codec);
      // The skipped field has the first copy of what the others refer to.
      const projection = bind(s.struct({ events: s.array(Event) }), codec);
      for (const _ of [1, 2, 3]) {
        expect(bound.decode(codec.encode(events))).toEqual(events);
        expect(codec.decode(bound.encode(events))).toEqual(events);
        expect(projection.decode(codec.encode({ skipped: [who, notes], events }))).toEqual({ events });
      }
    },
  );

  test.each(Object.keys(extensions))(
    'a value comes back equal, or is refused when it is encoded: %s',
    (name) => {
      const codec = createCodec({ extensions: extensions[name] });
      fc.assert(
        fc.property(cases, ({ schema, samples }) => {
          let bound;
          let bytes;
          try {
            bound = bind(s.array(schema), codec);
            bytes = bound.encode([...samples, ...samples]);
          } catch (error) {
            if (!(error instanceof CborError && /^ambiguous|^duplicate-key/.test(error.code))) throw error;
            fc.pre(false);
          }
          const back = bound.decode(bytes);
          expect(
            isDeepStrictEqual(back, [...samples, ...samples]),
            `${toHex(bytes)} gave ${fc.stringify(back)}`,
          ).toBe(true);
        }),
        runs,
      );
    },
  );

  test('a string hook sees every string in wire order, however warm the schema is', () => {
    const seen = [];
    const watch = { name: 'watch', read: { string: (value) => seen.push(value) } };
    const bound = bind(
      s.struct({ a: s.literal('x'), b: s.record(s.text()) }),
      createCodec({ extensions: watch }),
    );
    const bytes = createCodec().encode({ a: 'x', skipped: ['y'], b: { c: 'z' } });
    for (const _ of [1, 2, 3]) {
      seen.length = 0;
      bound.decode(bytes);
      expect(seen).toEqual(['a', 'x', 'skipped', 'y', 'b', 'c', 'z']);
    }
  });
});
