import { type Reader, type ReadItem, TypeMismatchError } from '@cborkit/core';
import { type Encoding, textToBytes } from '@cborkit/text-tags';
import type { Dialect } from './dialect.js';

const encodings: Encoding[] = ['base64url', 'base64', 'base16'];

/**
 * Restores what JSON cannot hold. A typed reader finds this in `reader.context.fromJson`, and calls it
 * where it expects bytes, an integer or a tag and meets something else.
 */
export function restorer({ bytesTag, tagsBytes }: Dialect) {
  let currentTag = bytesTag;
  return {
    bytes: (reader: Reader): Uint8Array => textToBytes(reader.text(), encodings[currentTag - 21]),

    integer(reader: Reader): number | bigint {
      const text = reader.text();
      if (!/^(0|-?[1-9]\d{0,19})$/.test(text)) {
        reader.fail(TypeMismatchError, 'type-mismatch', 'expected an integer, found text');
      }
      return Number.isSafeInteger(+text) ? +text : BigInt(text);
    },

    content(reader: Reader, tag: number | bigint, read: ReadItem): unknown {
      const outer = currentTag;
      // Deeper down, the tag that the codec puts on each byte string is the innermost.
      if (tag >= 21 && tag <= 23 && (!tagsBytes || reader.peek() >> 5 === 3)) currentTag = tag as number;
      const value = reader.content(tag, read);
      currentTag = outer;
      return value;
    },
  };
}
