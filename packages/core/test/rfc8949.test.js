import { CborError, createCodec, decode, encode, Tagged } from '@cborkit/core';
import { expect, test } from 'vitest';
import { thrown, toHex } from '#test/bytes';
import { describeData } from '#test/data';
import { rfcVectors } from '#test/rfc-vectors';

const boxing = createCodec({ floats: 'boxed' });

describeData('rfc8949', 'RFC 8949 vectors', (data) => {
  for (const { title, description, encoded, decoded, fail, roundtrip, encodeOptions } of rfcVectors(data)) {
    test(title, () => {
      if (fail && description.startsWith('date:')) {
        // Only a tag extension knows that the content is wrong.
        expect(decode(encoded)).toBeInstanceOf(Tagged);
      } else if (fail) {
        expect(thrown(() => decode(encoded))).toBeInstanceOf(CborError);
      } else {
        expect(decode(encoded)).toStrictEqual(decoded);
        const value = encodeOptions?.avoidInts ? boxing.decode(encoded) : decoded;
        if (roundtrip) expect(toHex(encode(value))).toBe(toHex(encoded));
      }
    });
  }
});
