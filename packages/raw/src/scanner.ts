import { type Reader, TruncatedError } from '@cborkit/core';
import { headSize, Initial, Major, seek } from '@cborkit/core/kit';
import { readerOfHead } from './heads.js';
import { checkChunk, checkCount, checkSize, countOf, type Faults, maxCount } from './limits.js';
import { noSteps, stepsFor } from './steps.js';

// `minimum` adds up this many levels at most, so that a pause costs the same at any depth.
const countedLevels = 32;

/**
 * Finds the end of one item, and checks that it is well-formed and within a codec's limits. It builds no
 * values and runs no hooks. When the input runs out it pauses, and goes on from there with more.
 */
export class Scanner {
  /** How many bytes of the item have been passed. It can run ahead of the input, over a string's content. */
  size = 0;
  /** Items to come on the open level. With an indefinite length, `~left` is how many have come. */
  #left = 1;
  #level = 0;
  /** `left` of each enclosing level. */
  #outer: number[] = [];
  /** The major type of each level whose length is indefinite. */
  #majors: number[] = [];
  #inString = false;
  #stringSize = 0;
  #items = 0;
  #lastHead = 0;
  #cutHead = 0;

  /** @internal If set, it sees each head before the reader does, and is told of faults in its place. */
  quiet: (Faults & { checkHead(input: Uint8Array, offset: number): void }) | undefined;

  /** Gets ready for another item. */
  reset(): void {
    this.size = this.#level = this.#items = this.#lastHead = this.#cutHead = 0;
    this.#left = 1;
    this.#inString = false;
  }

  /** After a pause, the least that the item's size can be. */
  get minimum(): number {
    // An open level needs a byte for each item to come, or for its break.
    let owed = Math.max(this.#left, 1) + Math.max(this.#cutHead - 1, 0);
    if (!this.#left) owed = 0;
    for (let level = Math.max(this.#level - countedLevels, 0); level < this.#level; level++) {
      owed += this.#outer[level] < 0 ? 1 : this.#outer[level];
    }
    return this.size + owed;
  }

  /**
   * Goes on through the item that starts at `start` in the reader's input, and tells whether all of it is
   * there. If so, the reader is left after it. Bytes already passed may be gone: `start` is then negative.
   * With `isLast`, running out of input is a `TruncatedError`. Call it inside `locate` or `reader.item`.
   */
  scan(reader: Reader, start: number, isLast: boolean): boolean {
    const { input, config } = reader;
    const end = input.length;
    const quickSteps = stepsFor(config);
    const outer = this.#outer;
    const maxLevel = Math.min(config.maxDepth - reader.depth, maxCount) | 0;
    const maxItems = config.maxItems - reader.items;
    let at = start + this.size;
    this.#cutHead = 0;

    while (at < end) {
      // Fast, because most items cost one table look-up, and all state is in local variables.
      const steps = this.#inString ? noSteps : quickSteps;
      let left = this.#left;
      let level = this.#level;
      let items = this.#items;
      let head = start + this.#lastHead;
      while (left !== 0 && at < end) {
        const step = steps[input[at]];
        if (step > 0) {
          head = at;
          at += step;
          left--;
        } else if (step < 0 && level < maxLevel && items + ~step <= maxItems) {
          head = at++;
          outer[level++] = left - 1;
          left = ~step;
          items += left;
        } else break;
        while (left === 0 && level > 0) left = outer[--level];
      }
      this.#left = left;
      this.#level = level;
      this.#items = items;
      this.#lastHead = head - start;
      if (left === 0 || at >= end) break;

      const size = headSize(input[at]);
      if (at + size > end) {
        this.#cutHead = size;
        break;
      }
      this.#lastHead = at - start;
      at = this.#step(reader, at, at + size);
      while (this.#left === 0 && this.#level > 0) this.#left = outer[--this.#level];
    }

    this.size = at - start;
    if (this.#left === 0 && at <= end) {
      seek(reader, at);
      reader.items += this.#items;
      return true;
    }
    reader.start = at > end ? start + this.#lastHead : at;
    if (this.#left < 0 && !this.#inString) this.#checkCount(reader, ~this.#left, this.#majors[this.#level]);
    if (isLast) reader.fail(TruncatedError, 'truncated', 'unexpected end of input');
    return false;
  }

  /** The plain path: takes any head or break that is all there, and returns where the next one starts. */
  #step(reader: Reader, at: number, headEnd: number): number {
    reader.start = at;
    if (reader.input[at] === Initial.Break && this.#left < 0 && this.#close(reader)) return at + 1;
    this.quiet?.checkHead(reader.input, at);
    const faults = this.quiet ?? reader;
    const heads = reader.config.read.checkHead ? readerOfHead(reader.input, at) : reader;
    seek(reader, at);
    const argument = heads.head();
    const { major } = heads;
    if (this.#inString) {
      checkChunk(faults, this.#majors[this.#level], major, argument);
      this.#stringSize += argument;
      checkSize(faults, this.#stringSize);
      return headEnd + argument;
    }
    this.#left--;
    if (major < Major.Bytes || major === Major.Simple) return headEnd;
    if (major > Major.Text) {
      if (reader.depth + this.#level >= reader.config.maxDepth) faults.failLimit('maxDepth');
    } else if (argument >= 0) {
      checkSize(faults, argument);
      return headEnd + argument;
    }
    const count = countOf(major, argument);
    if (major !== Major.Tag && count > 0) {
      this.#checkCount(reader, count, major);
      this.#items += count;
    }
    this.#outer[this.#level++] = this.#left;
    this.#left = count | 0;
    if (count < 0) {
      this.#majors[this.#level] = major;
      this.#inString = major < Major.Array;
      this.#stringSize = 0;
    }
    return headEnd;
  }

  /** Ends a level at its break, unless a map's value is due. */
  #close(reader: Reader): boolean {
    if (!this.#inString) {
      const major = this.#majors[this.#level];
      const count = ~this.#left;
      this.#checkCount(reader, count, major);
      if (major === Major.Map && count % 2) return false;
      this.#items += count;
    }
    this.#inString = false;
    this.#left = 0;
    return true;
  }

  #checkCount(reader: Reader, count: number, major: number): void {
    checkCount(this.quiet ?? reader, major, count, reader.items + this.#items + count);
  }
}
