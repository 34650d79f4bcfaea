import * as s from '@cborkit/schema';
import { compile } from '@cborkit/schema/compile';
import { describe, expect } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

/** Declares a suite twice: for `bind`, and for `compile`. */
export function describeBoth(title, body) {
  for (const [name, bind] of Object.entries({ bind: s.bind, compile })) {
    const decode = (schema, hex, codec) => bind(schema, codec).decode(fromHex(hex));
    const encode = (schema, value, codec) => toHex(bind(schema, codec).encode(value));
    describe(`${title} (${name})`, () =>
      body({
        bind,
        decode,
        encode,
        decodeError: (...given) => summary(thrown(() => decode(...given))),
        encodeError: (...given) => summary(thrown(() => encode(...given))),
        roundTrip(schema, value, hex, codec) {
          expect(encode(schema, value, codec)).toBe(hex.replaceAll(' ', ''));
          expect(decode(schema, hex, codec)).toStrictEqual(value);
        },
      }));
  }
}

export const summary = ({ name, code, message, offset, path }) => ({ name, code, message, offset, path });

export const mismatch = { name: 'TypeMismatchError', code: 'type-mismatch' };
export const unfit = { name: 'EncodeError', code: 'type-mismatch' };
