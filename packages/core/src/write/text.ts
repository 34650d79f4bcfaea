import { EncodeError } from '../errors.js';
import { host } from '../runtime.js';
import { headLength } from './numbers.js';
import type { Writer } from './writer.js';

export const isWellFormed = /* @__PURE__ */ (() =>
  ('' as { isWellFormed?(this: string): boolean }).isWellFormed)();
// Below this many characters, a loop is cheaper than a call into the runtime.
const shortText = 40;

/** The host's encoder, if it has one that writes in place. */
const hostEncoder = /* @__PURE__ */ (() => {
  try {
    const encoder = new (host.TextEncoder as typeof TextEncoder)();
    if (encoder.encodeInto('\u{10000}', new Uint8Array(9)).written === 4) return encoder;
  } catch {}
})();

/** Writes a string as UTF-8 in one pass: its head's length is guessed, and mended if wrong. */
export function writeAnyText(text: string, major: number, writer: Writer): void {
  writer.reserve(text.length * 3 + 14);
  const { output, offset } = writer;
  const first = text.charCodeAt(0);
  const room = headLength(text.length * (first < 128 ? 1 : first < 2048 ? 2 : 3));
  const size = putUtf8(text, output, offset + room, writer.config.invalidText === 'replace');
  if (size < 0) writer.fail(EncodeError, 'lone-surrogate', 'a string holds a lone surrogate');
  writer.offset = offset + room + size;
  writer.patchHead(offset, room, major, size);
}

/** Writes `text` where three bytes a character are free. Returns the size, or -1 for a lone surrogate that is not replaced. */
export function putUtf8(text: string, output: Uint8Array, start: number, replaces: boolean): number {
  const length = text.length;
  if (length >= shortText) {
    const size = hostEncoder?.encodeInto(text, output.subarray(start)).written;
    // A lone surrogate has become three bytes, so a string with a byte for each character has none.
    if (size && (size === length || isWellFormed?.call(text))) return size;
  }
  let at = start;
  for (let index = 0; index < length; index++) {
    let point = text.charCodeAt(index);
    if (point < 128) {
      output[at++] = point;
      continue;
    }
    if (point >> 11 === 27) {
      point = text.codePointAt(index) as number;
      if (point > 0xffff) index++;
      else if (replaces) point = 0xfffd;
      else return -1;
    }
    let shift = point < 0x800 ? 6 : point < 0x10000 ? 12 : 18;
    output[at++] = (shift === 6 ? 0xc0 : shift === 12 ? 0xe0 : 0xf0) | (point >> shift);
    while (shift) {
      shift -= 6;
      output[at++] = 0x80 | ((point >> shift) & 63);
    }
  }
  return at - start;
}
