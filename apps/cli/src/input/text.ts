import { CborError, InvalidError } from '@cborkit/core';
import type { TextPosition } from '@cborkit/diagnostic';
import type { Source } from './source.js';

/** Every text that is read here starts with ASCII, so even without a mark a zero byte gives UTF-16 away. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff ? second === 0xfe : first && second === 0) return 'utf-16le';
  return (first === 0xfe ? second === 0xff : first === 0 && second) ? 'utf-16be' : 'utf-8';
}

/** The start of an input as text, however it is cut. It is only good for guessing the format. */
export const sampleText = (start: Uint8Array): string =>
  new TextDecoder(encodingOf(start)).decode(start, { stream: true });

/** Follows a text that is parsed in pieces, so that errors give their place in the whole. */
export class Place implements TextPosition {
  line = 1;
  column = 1;

  /** Moves past a piece. */
  pass(text: string): void {
    let lineStart = 0;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', lineStart)) {
      lineStart = end + 1;
      this.line++;
      this.column = 1;
    }
    this.column += text.length - lineStart;
  }

  /** Parses the next piece, and moves past it if that succeeds. */
  parse<Result>(text: string, parser: (text: string) => Result): Result {
    try {
      const result = parser(text);
      this.pass(text);
      return result;
    } catch (error) {
      if (error instanceof CborError && 'line' in error) {
        const { line, column } = error as CborError & TextPosition;
        const place = `line ${this.line + line - 1}, column ${line > 1 ? column : this.column + column - 1}`;
        error.message = error.message.replace(/line \d+, column \d+$/, place);
      }
      throw error;
    }
  }
}

/** An input as pieces of text, from UTF-8 or UTF-16. */
export async function* textsOf(source: Source): AsyncGenerator<string> {
  const encoding = encodingOf(await source.peek(2));
  const decoder = new TextDecoder(encoding, { fatal: true });
  const place = new Place();
  const decode = (chunk?: Uint8Array) => {
    try {
      const text = decoder.decode(chunk, { stream: !!chunk });
      place.pass(text);
      return text;
    } catch {
      // The first characters may be the end of one that the previous chunk began.
      place.pass(
        new TextDecoder(encoding)
          .decode(chunk)
          .replace(/^\ufffd{1,3}/, '')
          .split('\ufffd', 1)[0],
      );
      const message = `line ${place.line} is not ${encoding.toUpperCase()} text; save the file as UTF-8`;
      throw new InvalidError(message, { code: 'not-text' });
    }
  };
  for await (const chunk of source.read()) yield decode(chunk);
  yield decode();
}
