import { schemaError } from '../error.js';
import type { Position } from '../model.js';

export interface Comment {
  readonly at: Position;
  readonly text: string;
  /** Whether nothing but white space stands before it on its line. */
  readonly isAlone: boolean;
}

export const namePattern = /[A-Za-z@_$](?:[-.]*[A-Za-z0-9@_$]+)*/y;

/** A cursor over the text of a schema, which counts lines and collects comments. */
export class Scanner {
  readonly text: string;
  /** By line. */
  readonly comments = new Map<number, Comment>();
  offset = 0;
  /** The line on which the last token ended. */
  lastLine = 0;
  #line = 1;
  #lineStart = 0;

  constructor(
    text: string,
    readonly file: string | undefined,
  ) {
    // A string that spans lines must mean the same however the file was saved.
    this.text = text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
    this.#skipSpace();
  }

  get position(): Position {
    return { file: this.file, line: this.#line, column: this.offset - this.#lineStart + 1 };
  }

  get isDone(): boolean {
    return this.offset >= this.text.length;
  }

  sees(token: string): boolean {
    return this.text.startsWith(token, this.offset);
  }

  /** What a sticky pattern matches here, not consumed. */
  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.text);
  }

  /** Consumes a token of the given length, and the space after it. */
  advance(length: number): void {
    for (const end = this.offset + length; this.offset < end; ) this.#step();
    this.lastLine = this.#line;
    this.#skipSpace();
  }

  eat(token: string): boolean {
    const isThere = this.sees(token);
    if (isThere) this.advance(token.length);
    return isThere;
  }

  expect(token: string): void {
    if (!this.eat(token)) this.failExpected(`"${token}"`);
  }

  name(): string {
    const name = this.peek(namePattern)?.[0] ?? this.failExpected('a name');
    this.advance(name.length);
    return name;
  }

  fail(message: string, at = this.position): never {
    throw schemaError('cddl-syntax', message, at);
  }

  failExpected(expected: string): never {
    const token = this.peek(/[\w$@-]{1,40}|\/\/=?|\/=|=>|[!-~]/y)?.[0];
    const code = this.text.codePointAt(this.offset)?.toString(16).toUpperCase().padStart(4, '0');
    const found = token ? JSON.stringify(token) : code ? `U+${code}` : 'the end of the text';
    this.fail(`expected ${expected}, found ${found}`);
  }

  #step(): void {
    if (this.text[this.offset++] !== '\n') return;
    this.#line++;
    this.#lineStart = this.offset;
  }

  #skipSpace(): void {
    for (;;) {
      const character = this.text.charAt(this.offset);
      if (character === ' ' || character === '\n' || character === '\t') this.#step();
      // Files that were joined keep their byte order marks, and text from the web has no-break spaces.
      else if (character === '\ufeff' || character === '\u00a0' || character === '\f') this.offset++;
      else if (character === ';') {
        const lineEnd = this.text.indexOf('\n', this.offset);
        const end = lineEnd < 0 ? this.text.length : lineEnd;
        const text = this.text.slice(this.offset, end);
        this.comments.set(this.#line, { at: this.position, text, isAlone: this.lastLine !== this.#line });
        this.offset = end;
      } else return;
    }
  }
}
