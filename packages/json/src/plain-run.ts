import type { Writer } from '@cborkit/core';
import { fromUtf8 } from '@cborkit/core/kit';

export const decodeRange = (bytes: Uint8Array, start: number, end: number) =>
  fromUtf8(bytes.subarray(start, end), true) as string;

/**
 * Copies the text that JSON and CBOR spell alike, and returns where it stopped: at `end`, a quote, a
 * backslash, a control character or invalid UTF-8. The writer needs room for all up to `end`, and four
 * bytes more. Fast because no string is made, and bytes are tested and moved four at a time.
 */
export function copyPlainRun(view: DataView, at: number, end: number, writer: Writer): number {
  const outputView = writer.view;
  const shift = writer.offset - at;
  while (at < end) {
    // The first byte is the lowest. Past the end they are zero, which stops any run or character.
    let word = 0;
    if (at + 4 <= end) word = view.getInt32(at, true);
    else for (let last = end - 1; last >= at; last--) word = (word << 8) | view.getUint8(last);
    outputView.setInt32(at + shift, word, true);
    if (word & 0x80) {
      const length = characterLength(word);
      if (!length) break;
      at += length;
      continue;
    }
    // Each subtraction borrows from the top bit of a byte that is special; the lowest such bit is exact.
    const special =
      (word | (word - 0x20202020) | ((word ^ 0x22222222) - 0x01010101) | ((word ^ 0x5c5c5c5c) - 0x01010101)) &
      0x80808080;
    if (!special) {
      at += 4;
      continue;
    }
    const lowest = special & -special;
    at += (31 - Math.clz32(lowest)) >> 3;
    if (!(word & lowest)) break;
  }
  writer.offset = at + shift;
  return at;
}

/** The length of the character beyond ASCII that starts a word; 0 if overlong, a surrogate or too high. */
function characterLength(word: number): number {
  if ((word & 0xc0c0f0) === 0x8080e0) {
    const top = word & 0x200f;
    return top === 0 || top === 0x200d ? 0 : 3;
  }
  if ((word & 0xc0e0) === 0x80c0) return word & 0x1e ? 2 : 0;
  const plane = ((word & 7) << 2) | ((word >> 12) & 3);
  return (word & 0xc0c0c0f8) === (0x808080f0 | 0) && plane > 0 && plane <= 16 ? 4 : 0;
}
