import { TruncatedError } from '@cborkit/core';
import { plainWriter } from '../parse/output.js';
import { Scanner } from '../parse/scanner.js';

/** A cursor over a dump, with the bytes read from it so far. */
export class DumpScanner extends Scanner {
  readonly writer = plainWriter();

  get size(): number {
    return this.writer.offset;
  }

  /** Consumes what a sticky pattern matches here, and gives its groups. */
  capture(pattern: RegExp): string[] | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match ?? undefined;
  }

  addHex(digits: string): void {
    for (let at = 0; at < digits.length; at += 2) {
      this.writer.byte(Number.parseInt(digits.slice(at, at + 2), 16));
    }
  }

  failCut(reason: string, at = this.at): never {
    this.fail('cut-dump', `the dump is cut short: ${reason}`, at, TruncatedError);
  }

  failDump(reason: string, at = this.at): never {
    this.fail('bad-dump', reason, at);
  }

  /** Fails if the mark that a console puts in place of the rest stands here. */
  refuseEllipsis(advice: string): void {
    const start = this.at;
    const mark = this.match(/(?:\.\.\.|…)(?: ?\d{1,15} more \w{1,10})?/y);
    if (mark) this.failCut(`it says "${mark}" (${advice})`, start);
  }

  /** Consumes what closes the dump, which must be all that is left. */
  close(closer: string): void {
    for (const character of closer) {
      this.skipBlanks();
      if (!this.next) this.failCut(`its closing ${character} is missing`);
      if (!this.accept(character)) this.failDump(`expected ${character} to close the dump`);
    }
    this.match(/\s*[;,]?\s*/y);
    if (this.next) this.failDump('text follows the dump');
  }

  /** Fails unless the dump holds as many bytes as it says. */
  checkSize(stated: string | undefined): void {
    if (stated === undefined || Number(stated) === this.size) return;
    const reason = `it names ${Number(stated)} bytes, but holds ${this.size}`;
    if (Number(stated) > this.size) this.failCut(reason);
    this.failDump(`the dump is wrong: ${reason}`);
  }
}
