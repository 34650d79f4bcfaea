// The paths that read an item in place, or by its bytes, agree with the schema's own reader.
import { createCodec } from '@cborkit/core';
import { wrapRead } from '@cborkit/core/kit';
import * as s from '@cborkit/schema';
import { textTags } from '@cborkit/text-tags';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex } from '#test/bytes';
import { cases } from './generated.js';
import { describeBoth } from './support.js';

const items =
  `00 01 17 1801 18ff 190100 19ffff 1a00010000 1affffffff 1b0020000000000001 20 38ff 39ffff 3affffffff
  40 4161 60 6161 780161 7f6161ff 636f6e65 80 8101 a0 f4 f5 f6 f7 e0 f93e00 f97e00 fa3dcccccd fa3fc00000
  fb3fb999999999999a fb3ff8000000000000 c901 1c 61ff`.split(/\s+/);

const doubling = wrapRead({
  value: (next) => (reader) => {
    const value = next(reader);
    return typeof value === 'number' ? value * 2 : value;
  },
});

const codecs = [
  createCodec({ extensions: { name: 'doubling', provides: [doubling] } }),
  createCodec(),
  createCodec({ floats: 'boxed', unknownTags: 'unwrap' }),
  createCodec({ extensions: textTags({ textAsBytes: 'base16', decodeAs: 'string' }) }),
  createCodec({
    extensions: { name: 'analogs', simples: [{ simple: 22 }, { simple: 23, read: () => null }] },
  }),
];

function outcome(action) {
  try {
    return action();
  } catch (error) {
    return `error: ${error.code}`;
  }
}

describeBoth('shortcuts', ({ bind }) => {
  test('a hook for values cannot take an element out of its range', () => {
    const bound = bind(s.tuple([s.uint8(), s.any()]), codecs[0]);
    expect(bound.decode(fromHex('8218c801'))).toEqual([200, 2]);
  });

  test('a member for floats gives a plain number where the codec boxes them', () => {
    const bound = bind(s.array(s.union([s.float16(), s.any()])), createCodec({ floats: 'boxed' }));
    expect(bound.decode(fromHex('81f93e00'))).toEqual([1.5]);
  });

  test('an element is read as it is alone', () => {
    fc.assert(
      fc.property(cases, fc.constantFrom(...codecs), ({ schema }, codec) => {
        const alone = outcome(() => bind(schema, codec));
        fc.pre(alone !== 'error: ambiguous-union');
        const list = bind(s.array(schema), codec);
        const field = bind(s.struct({ a: schema }), codec);
        // Bytes follow each item, because floats near the end of the input take the plain path.
        const first = (bound, hex) => bound.decodeFirst(fromHex(hex + '00'.repeat(9))).value;
        const expected = items.map((hex) => outcome(() => first(alone, hex)));
        expect(items.map((hex) => outcome(() => first(list, `81${hex}`)[0]))).toStrictEqual(expected);
        expect(items.map((hex) => outcome(() => first(field, `a16161${hex}`).a))).toStrictEqual(expected);
      }),
      { seed: Number(process.env.SEED ?? 8949), numRuns: Number(process.env.RUNS ?? 100) },
    );
  });

  test('a warm union or literal reads as a fresh one does', () => {
    const member = (type) => s.struct({ t: s.literal(type), n: s.optional(s.enum(['a', 'ab', 1])) });
    const schema = s.union([
      member('a'),
      member('ab'),
      member(1),
      s.tuple([s.literal('a')]),
      s.tuple([s.literal(1), s.int()]),
    ]);
    const warm = bind(schema);
    const literals = ['6161', '780161', '626162', '6162', '01', '1801', '61'];
    const inputs = literals.flatMap((hex) => [
      `a16174${hex}`,
      `a2616e${hex}617401`,
      `a26174${hex}616e${hex}`,
      `a06174${hex}`,
      `81${hex}`,
      `82${hex}00`,
      `80${hex}`,
    ]);
    for (const hex of [...inputs, ...inputs]) {
      expect(
        outcome(() => warm.decode(fromHex(hex))),
        hex,
      ).toEqual(outcome(() => bind(schema).decode(fromHex(hex))));
    }
  });
});
