import { EncodeError } from '../errors.js';
import { hasFastUtf8, includes, utf8Write } from '../runtime.js';
import { headLength } from './numbers.js';
import type { Writer } from './writer.js';

const encoder = /* @__PURE__ */ new TextEncoder();
const nativeCheck = /* @__PURE__ */ (() => ('' as { isWellFormed?(this: string): boolean }).isWellFormed)();
// Below this many characters, a loop is cheaper than a call into the runtime.
const shortText = 40;

/** Writes a string as UTF-8 in one pass: its head's length is guessed, and mended if wrong. */
export function writeText(text: string, major: number, writer: Writer): void {
  const length = text.length;
  writer.reserve(length * 3 + 14);
  const { view, offset } = writer;
  if (length < 24 && putAscii(text, view, offset + 1)) {
    view.setUint8(offset, (major << 5) | length);
    writer.offset = offset + 1 + length;
  } else {
    writeAnyText(text, major, writer);
  }
}

function writeAnyText(text: string, major: number, writer: Writer): void {
  const { output, offset } = writer;
  const length = text.length;
  const first = text.charCodeAt(0);
  const room = headLength(first < 128 ? length : first < 2048 ? length * 2 : length * 3);
  const start = offset + room;
  let size = length < shortText ? putUtf8(text, writer.view, start) : -1;
  if (size < 0) {
    size =
      utf8Write?.call(output, text, start, length * 3) ??
      encoder.encodeInto(text, output.subarray(start)).written;
    // A lone surrogate has become three bytes, so a string with a byte for each character has none.
    if (size > length && writer.config.invalidText === 'refuse' && !isWellFormed(text, output, start, size)) {
      writer.fail(EncodeError, 'lone-surrogate', 'a string holds a lone surrogate');
    }
  }
  writer.offset = start + size;
  writer.patchHead(offset, room, major, size);
}

/** Whether `text`, which was just written at `start`, has no lone surrogate. */
function isWellFormed(text: string, output: Uint8Array, start: number, size: number): boolean {
  // One would have become ef bf bd, and before Node 24 looking for a byte is much faster than the check.
  if (size > 512 && !hasFastUtf8 && includes?.call(output.subarray(start, start + size), 0xef) === false)
    return true;
  return nativeCheck?.call(text) ?? !/\p{Cs}/u.test(text);
}

/** Writes `text` if it is ASCII, four characters to a store. */
function putAscii(text: string, view: DataView, offset: number): boolean {
  const length = text.length;
  let index = 0;
  for (; index + 4 <= length; index += 4) {
    const a = text.charCodeAt(index);
    const b = text.charCodeAt(index + 1);
    const c = text.charCodeAt(index + 2);
    const d = text.charCodeAt(index + 3);
    if ((a | b | c | d) > 127) return false;
    view.setInt32(offset + index, a | (b << 8) | (c << 16) | (d << 24), true);
  }
  for (; index < length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 127) return false;
    view.setUint8(offset + index, unit);
  }
  return true;
}

/** Writes `text` and returns the number of bytes, or gives up with -1 at a surrogate. */
function putUtf8(text: string, view: DataView, start: number): number {
  let at = start;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 128) view.setUint8(at++, unit);
    else if (unit < 2048) {
      view.setUint16(at, 0xc080 | ((unit >> 6) << 8) | (unit & 63));
      at += 2;
    } else if (unit >> 11 === 27) return -1;
    else {
      view.setInt32(at, 0x8080e0 | (unit >> 12) | ((unit << 2) & 0x3f00) | ((unit & 63) << 16), true);
      at += 3;
    }
  }
  return at - start;
}
