import { MalformedError, TruncatedError } from '@cborkit/core';
import { type ErrorClass, errorAt, quoteCharacter } from '../text-error.js';

/** A cursor over notation: blanks, comments, punctuation, and errors that say where. */
export class Scanner {
  at = 0;

  constructor(readonly text: string) {}

  /** The next character, or `''` at the end. */
  get next(): string {
    return this.text.charAt(this.at);
  }

  sees(expected: string): boolean {
    return this.text.startsWith(expected, this.at);
  }

  accept(expected: string): boolean {
    const isThere = this.sees(expected);
    if (isThere) this.at += expected.length;
    return isThere;
  }

  /** Consumes `expected`, after any blanks. */
  expect(expected: string): void {
    this.skipBlanks();
    if (!this.accept(expected)) this.failExpected(`"${expected}"`);
  }

  /** Consumes what a sticky pattern matches here, which may be nothing. */
  match(pattern: RegExp): string {
    const start = this.at;
    pattern.lastIndex = start;
    if (pattern.test(this.text)) this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  /** Skips white space and comments, and says whether there were any. */
  skipBlanks(): boolean {
    const start = this.at;
    for (;;) {
      const next = this.next;
      if (next === ' ' || next === '\n' || next === '\r' || next === '\t' || next === '\u00a0') this.at++;
      else if (next === '#' || next === '/') this.#skipComment();
      else return this.at > start;
    }
  }

  #skipComment(): void {
    if (this.accept('#') || this.accept('//')) {
      this.match(/[^\r\n]*/y);
      return;
    }
    const closer = this.sees('/*') ? '*/' : '/';
    const end = this.text.indexOf(closer, this.at + closer.length);
    if (end < 0) this.fail('truncated', 'this comment is never closed', this.at, TruncatedError);
    this.at = end + closer.length;
  }

  failExpected(expected: string): never {
    if (!this.next) {
      this.fail('truncated', `expected ${expected}, found the end of the text`, this.at, TruncatedError);
    }
    this.fail('bad-syntax', `expected ${expected}, found ${quoteCharacter(this.text, this.at)}`);
  }

  fail(code: string, message: string, at = this.at, type: ErrorClass = MalformedError): never {
    throw errorAt(type, code, message, this.text, at);
  }
}
