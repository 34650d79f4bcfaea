import { type Config, InvalidError } from '@cborkit/core';
import type { Level } from './level.js';
import { type End, end, type NestedParser } from './nested-parser.js';
import { type More, more } from './parser.js';

/** Makes a step that gives the text string just entered in pieces, none of which splits a character. */
export function textPieces(parser: NestedParser, config: Config): () => string | More | End {
  const fatal = config.invalidText === 'refuse';
  const utf8 = new TextDecoder('utf-8', { fatal, ignoreBOM: true });
  return () => {
    const level = parser.inside as Level;
    for (;;) {
      const piece = parser.piece(config);
      if (piece === more) return more;
      if (piece === end) return utf8.decode() || end;
      const text = parser.step(config, (reader) => {
        try {
          // Each chunk of a valid string is valid by itself.
          return utf8.decode(piece, { stream: !fatal || level.owed > 0 });
        } catch {
          reader.start = level.chunkStart - reader.origin;
          return reader.fail(InvalidError, 'invalid-utf8', 'invalid UTF-8');
        }
      });
      if (text) return text;
    }
  };
}
