import type { Reader } from '@cborkit/core';

// Recognising a short item by its bytes, which is much faster than decoding it.

/** The bytes of an item that was read before, and passed the codec's checks then. */
export interface Pattern {
  size: number;
  /** All but the last four bytes. */
  words: number[];
  tail: number;
}

export const maxPatternSize = 80;

/** The last four bytes, which may overlap a word; or all of fewer. */
const tailAt = (view: DataView, start: number, size: number) =>
  size < 4
    ? (view.getUint8(start) << 16) |
      (view.getUint8(start + (size >> 1)) << 8) |
      view.getUint8(start + size - 1)
    : view.getInt32(start + size - 4, true);

export function patternAt(view: DataView, start: number, size: number): Pattern {
  const words: number[] = [];
  for (let at = 0; at < size - 4; at += 4) words.push(view.getInt32(start + at, true));
  return { size, words, tail: tailAt(view, start, size) };
}

/** Whether a pattern stands at `start`, in an input of `end` bytes. */
export function isAt(view: DataView, start: number, end: number, { size, words, tail }: Pattern): boolean {
  if (start + size > end || tailAt(view, start, size) !== tail) return false;
  for (let index = 0; index < words.length; index++) {
    if (view.getInt32(start + index * 4, true) !== words[index]) return false;
  }
  return true;
}

// Beyond this many patterns, comparing each is slower than decoding.
const maxSpellings = 12;

/** How each of a few values was last spelled. */
export class Spellings<Value> {
  readonly #known: { value: Value; pattern: Pattern }[] = [];

  /** The value whose bytes stand at `start`, with their pattern. */
  find({ view, input }: Reader, start: number): { value: Value; pattern: Pattern } | undefined {
    const known = this.#known;
    for (let index = 0; index < known.length; index++) {
      if (isAt(view, start, input.length, known[index].pattern)) return known[index];
    }
  }

  /** Notes that the bytes from `start` to the reader's position spell `value`. */
  learn({ view, offset }: Reader, start: number, value: Value): void {
    const old = this.#known.find((each) => each.value === value);
    if (offset - start > maxPatternSize || (!old && this.#known.length === maxSpellings)) return;
    const pattern = patternAt(view, start, offset - start);
    if (old) old.pattern = pattern;
    else this.#known.push({ value, pattern });
  }
}
