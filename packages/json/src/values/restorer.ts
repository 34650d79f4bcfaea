import { type Reader, TypeMismatchError } from '@cborkit/core';
import { Major, nextMajor } from '@cborkit/core/kit';
import { type Encoding, textToBytes } from '@cborkit/text-tags';
import type { FromJson } from '../facets.js';

/** The encodings of tags 21 to 23. */
export const encodings: Encoding[] = ['base64url', 'base64', 'base16'];

/** The conversions for a codec whose bytes are spelled as `bytesTag` says, and which may put it on each. */
export function restorer(bytesTag: number, tagsBytes: boolean): FromJson {
  const tagIn = ({ context }: Reader) => (context.droppedEncodingTag as number | undefined) ?? bytesTag;
  return {
    bytes: (reader) => textToBytes(reader.text(), encodings[tagIn(reader) - 21]),

    integer(reader) {
      const text = reader.text();
      if (!/^(0|-?[1-9]\d{0,19})$/.test(text)) {
        reader.fail(TypeMismatchError, 'type-mismatch', 'expected an integer, found text');
      }
      return Number.isSafeInteger(+text) ? +text : BigInt(text);
    },

    content(reader, tag, read) {
      const { context } = reader;
      const outer = tagIn(reader);
      // Deeper down, the tag that the codec puts on each byte string is the innermost.
      if (tag >= 21 && tag <= 23 && (!tagsBytes || nextMajor(reader) === Major.Text)) {
        context.droppedEncodingTag = tag;
      }
      try {
        return reader.content(tag, read);
      } finally {
        context.droppedEncodingTag = outer;
      }
    },
  };
}
