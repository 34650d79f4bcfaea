import { nodePrimitives } from '../runtime.js';
import { headLength } from './numbers.js';
import { isWellFormed, writeAnyText } from './text.js';
import type { Writer } from './writer.js';

// Below this many characters, a loop is cheaper than a call into the runtime.
const shortText = 32;
const longText = 256;
const replacement = /* @__PURE__ */ Uint8Array.of(0xef, 0xbf, 0xbd);

/** The full build's way to write a string. What has a lone surrogate, or may have, goes to `writeAnyText`. */
export function writeText(text: string, major: number, writer: Writer): void {
  const { length } = text;
  writer.reserve(length * 3 + 14);
  if (length >= shortText) {
    if (!writeNatively(text, major, writer)) writeAnyText(text, major, writer);
    return;
  }
  const { view, offset } = writer;
  const start = offset + (length < 24 ? 1 : 2);
  let index = 0;
  // ASCII goes four characters to a store.
  for (; index + 4 <= length; index += 4) {
    const a = text.charCodeAt(index);
    const b = text.charCodeAt(index + 1);
    const c = text.charCodeAt(index + 2);
    const d = text.charCodeAt(index + 3);
    if ((a | b | c | d) > 127) break;
    view.setInt32(start + index, a | (b << 8) | (c << 16) | (d << 24), true);
  }
  for (; index < length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 127) {
      if (!writeShort(text, major, writer)) writeAnyText(text, major, writer);
      return;
    }
    view.setUint8(start + index, unit);
  }
  if (length < 24) view.setUint8(offset, (major << 5) | length);
  else view.setUint16(offset, (major << 13) | (24 << 8) | length);
  writer.offset = start + length;
}

/** The length of the head, guessed from the first character. */
const roomFor = (text: string) => {
  const first = text.charCodeAt(0);
  return headLength(text.length * (first < 128 ? 1 : first < 2048 ? 2 : 3));
};

function writeShort(text: string, major: number, writer: Writer): boolean {
  const { view, offset } = writer;
  const room = roomFor(text);
  let at = offset + room;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 128) view.setUint8(at++, unit);
    else if (unit < 2048) {
      view.setUint16(at, 0xc080 | ((unit >> 6) << 8) | (unit & 63));
      at += 2;
    } else if (unit >> 11 === 27) return false;
    else {
      view.setInt32(at, 0x8080e0 | (unit >> 12) | ((unit << 2) & 0x3f00) | ((unit & 63) << 16), true);
      at += 3;
    }
  }
  writer.offset = at;
  writer.patchHead(offset, room, major, at - offset - room);
  return true;
}

function writeNatively(text: string, major: number, writer: Writer): boolean {
  if (nodePrimitives === undefined) return false;
  const { output, offset } = writer;
  const room = roomFor(text);
  const start = offset + room;
  const size = nodePrimitives.utf8Write.call(output, text, start, text.length * 3);
  // A lone surrogate has become U+FFFD. Looking for its three bytes is faster than checking a long string.
  const isSound =
    size === text.length ||
    (text.length > longText &&
      nodePrimitives.indexOf.call(output.subarray(start, start + size), replacement) < 0) ||
    isWellFormed?.call(text);
  if (!isSound) return false;
  writer.offset = start + size;
  writer.patchHead(offset, room, major, size);
  return true;
}
