import { type Config, InvalidError } from '@cborkit/core';
import { failAt, fromUtf8 } from '@cborkit/core/kit';
import type { Level } from './level.js';
import type { NestedParser } from './nested-parser.js';
import { type End, end, type More, more } from './parser.js';

/** Where a last character starts whose first byte promises more than follows it; otherwise the length. */
function wholeLength(bytes: Uint8Array): number {
  for (let size = 1; size < 4 && size <= bytes.length; size++) {
    // The first byte of a character starts with a one for each of its bytes; the others with a single one.
    const ones = Math.clz32(~bytes[bytes.length - size] << 24);
    if (ones !== 1) return bytes.length - (ones > size ? size : 0);
  }
  return bytes.length;
}

/** Makes a step that gives the text string just entered in pieces, none of which splits a character. */
export function textPieces(parser: NestedParser, config: Config): () => string | More | End {
  const replaces = config.invalidText === 'replace';
  let held: Uint8Array = new Uint8Array();
  return () => {
    const level = parser.inside as Level;
    for (;;) {
      const piece = parser.piece(config);
      if (piece === more || (piece === end && !held.length)) return piece as More | End;
      let bytes = piece === end ? held : piece;
      if (piece !== end && held.length) {
        bytes = new Uint8Array(held.length + piece.length);
        bytes.set(held);
        bytes.set(piece, held.length);
      }
      // Each chunk of a valid string is valid by itself.
      const length = piece !== end && (replaces || level.owed) ? wholeLength(bytes) : bytes.length;
      held = bytes.slice(length);
      const text =
        fromUtf8(bytes.subarray(0, length), replaces) ??
        parser.step(config, (reader) =>
          failAt(reader, level.chunkStart - reader.origin, InvalidError, 'invalid-utf8', 'invalid UTF-8'),
        );
      if (text) return text;
    }
  };
}
