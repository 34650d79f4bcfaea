import type { Writer } from '@cborkit/core';

const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

export const decodeRange = (bytes: Uint8Array, start: number, end: number) =>
  utf8.decode(bytes.subarray(start, end));

/**
 * Copies the text that JSON and CBOR spell alike, and returns where it stopped: at `end`, a quote, a
 * backslash, a control character or invalid UTF-8. The writer must have room for all up to `end`.
 * Fast because no string is made, and ASCII is tested and moved four bytes at a time.
 */
export function copyPlainRun(
  input: Uint8Array,
  view: DataView,
  at: number,
  end: number,
  writer: Writer,
): number {
  const { output, view: outputView } = writer;
  const shift = writer.offset - at;
  while (at < end) {
    const lead = input[at];
    if (lead < 0x80) {
      if (at + 4 <= end) {
        const word = view.getInt32(at, true);
        outputView.setInt32(at + shift, word, true);
        // Each subtraction borrows from the top bit of a byte that is special; the lowest such bit is exact.
        const special =
          (word |
            (word - 0x20202020) |
            ((word ^ 0x22222222) - 0x01010101) |
            ((word ^ 0x5c5c5c5c) - 0x01010101)) &
          0x80808080;
        if (!special) {
          at += 4;
          continue;
        }
        at += (31 - Math.clz32(special & -special)) >> 3;
        if (input[at] < 0x80) break;
      } else {
        if (lead < 0x20 || lead === 0x22 || lead === 0x5c) break;
        output[at++ + shift] = lead;
      }
      continue;
    }
    const next = at + (lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);
    if (lead < 0xc2 || lead > 0xf4 || next > end) break;
    // The second byte rules out overlong forms, surrogates and all past U+10FFFF.
    const second = input[at + 1];
    if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) break;
    if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) break;
    if (lead >= 0xe0) {
      if (input[at + 2] >> 6 !== 2 || input[next - 1] >> 6 !== 2) break;
      output[at + shift + 2] = input[at + 2];
      output[next + shift - 1] = input[next - 1];
    }
    output[at + shift] = lead;
    output[at + shift + 1] = second;
    at = next;
  }
  writer.offset = at + shift;
  return at;
}
