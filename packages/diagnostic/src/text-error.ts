import type { CborError } from '@cborkit/core';
import { quoteText } from './print/text.js';

export type ErrorClass = typeof CborError;

/** What an error about text holds beside `offset`, which is an index into that text. Both count from 1. */
export interface TextPosition {
  line: number;
  /** In code points. */
  column: number;
}

export function errorAt(
  type: ErrorClass,
  code: string,
  message: string,
  text: string,
  offset: number,
): CborError & TextPosition {
  let line = 1;
  let column = 1;
  for (let at = text.startsWith('\ufeff') ? 1 : 0; at < offset; at++) {
    const unit = text.charCodeAt(at);
    if (unit === 10 || (unit === 13 && text.charAt(at + 1) !== '\n')) {
      line++;
      column = 1;
    } else if (unit >> 10 !== 0x37) column++;
  }
  const error = new type(`${message} at line ${line}, column ${column}`, { code, offset });
  return Object.assign(error, { line, column });
}

/** The character at an index, safe to put in a message. */
export const quoteCharacter = (text: string, at: number): string =>
  quoteText(String.fromCodePoint(text.codePointAt(at) ?? 0), false);
