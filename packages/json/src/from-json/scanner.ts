import { CborError, MalformedError, TruncatedError } from '@cborkit/core';
import type { Settings } from '../options.js';

/** An error in JSON text. Lines and columns count from 1, and columns count characters. */
export interface JsonError extends CborError {
  line: number;
  column: number;
}

const noBytes: Uint8Array = /* @__PURE__ */ new Uint8Array();

/** A cursor over JSON text in UTF-8. */
export class Scanner {
  input!: Uint8Array;
  view!: DataView;
  /** The position of the next byte. An error is reported here. */
  at = 0;

  constructor(readonly settings: Settings) {}

  /** Starts on a text, past its byte-order mark; or with none lets go of the current one. */
  reset(input = noBytes): void {
    this.input = input[0] === 0xef && input[1] === 0xbb && input[2] === 0xbf ? input.subarray(3) : input;
    this.view = new DataView(input.buffer, this.input.byteOffset, this.input.length);
    this.at = 0;
  }

  /** Skips white space, and returns the next byte, or -1 at the end. */
  peek(): number {
    const { input, at } = this;
    return at < input.length && input[at] > 0x20 ? input[at] : this.#skipSpace();
  }

  #skipSpace(): number {
    const { input, view } = this;
    const end = input.length;
    let at = this.at;
    while (at < end) {
      const byte = input[at];
      if (byte !== 0x20 && byte !== 0x0a && byte !== 0x0d && byte !== 0x09) {
        this.at = at;
        return byte;
      }
      at++;
      // Indentation is most of a pretty document, so it goes four spaces at a time.
      while (at + 4 <= end && view.getInt32(at, true) === 0x20202020) at += 4;
    }
    this.at = at;
    return -1;
  }

  /** Fails because what stands at `at` is not what the grammar asks for. */
  failSyntax(expected: string, at = this.at): never {
    this.at = at;
    const byte = this.input[at];
    if (byte === undefined)
      throw new TruncatedError(`expected ${expected}, but the JSON ends`, { code: 'json-truncated' });
    const found =
      byte > 0x20 && byte < 0x7f ? `'${String.fromCharCode(byte)}'` : `byte 0x${byte.toString(16)}`;
    throw new MalformedError(`expected ${expected}, found ${found}`, { code: 'json-syntax' });
  }

  /** Adds the current line and column to an error that arose in this text. */
  located(error: unknown, firstLine: number): unknown {
    if (!(error instanceof CborError) || Object.hasOwn(error, 'path') || Object.isFrozen(error)) return error;
    const { input } = this;
    let line = firstLine;
    let column = 1;
    for (let at = 0; at < this.at; at++) {
      if (input[at] === 0x0a) {
        line++;
        column = 1;
      } else if (input[at] >> 6 !== 2) column++;
    }
    error.message += ` at line ${line}, column ${column}`;
    return Object.assign(error, { line, column });
  }
}
