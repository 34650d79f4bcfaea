import { isDeepStrictEqual } from 'node:util';
import { CborError, createCodec } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import * as s from '@cborkit/schema';
import { compile } from '@cborkit/schema/compile';
import { strictFloat } from '@cborkit/strict-float';
import { selfDescribed, standardTags } from '@cborkit/tags';
import { textTags } from '@cborkit/text-tags';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toHex } from '#test/bytes';
import { cases } from './generated.js';

const runs = { seed: Number(process.env.SEED ?? 8949), numRuns: Number(process.env.RUNS ?? 300) };

const extensions = {
  none: [],
  standard: standardTags(),
  deterministic: deterministic(),
  'strict floats, self-described': [strictFloat(), selfDescribed({ prefix: true })],
  'strings as bytes': textTags({
    stringsAsBytes: true,
    encodeBytesAs: 'base64',
    bytesAsText: 'utf8',
    fixedBytesAsArray: true,
  }),
};

/** The result, or nothing if a typed error with one of the given codes was thrown. */
function unless(codes, action) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof CborError && codes.includes(error.code))) throw error;
  }
}

test.each(Object.keys(extensions))(
  'a value comes back equal, or is refused when it is encoded (%s)',
  (name) => {
    const codec = createCodec({ extensions: extensions[name] });
    const counts = { kept: 0, refused: 0 };
    fc.assert(
      fc.property(cases, (given) => {
        const { schema, samples } = given;
        const bound = unless(['ambiguous-union'], () => s.bind(schema, codec));
        // This codec does not give strings back where there is no schema for them.
        fc.pre(bound && !(name === 'strings as bytes' && /any\b|rest/.test(fc.stringify(given))));
        const compiled = compile(schema, codec);
        for (const value of samples) {
          const encode = (codec) => unless(['ambiguous-value', 'duplicate-key'], () => codec.encode(value));
          const bytes = encode(bound);
          counts[bytes ? 'kept' : 'refused']++;
          expect(encode(compiled)).toEqual(bytes);
          for (const { decode } of bytes ? [bound, compiled] : []) {
            const back = decode(bytes);
            expect(isDeepStrictEqual(back, value), `${toHex(bytes)} gave ${fc.stringify(back)}`).toBe(true);
          }
        }
      }),
      runs,
    );
    expect(counts.refused).toBeLessThan(counts.kept / 5);
  },
);
