import { decodeUtf8 } from '../read/utf8.js';
import { nodePrimitives } from '../runtime.js';
import { putUtf8 } from '../write/text.js';

/** The text that UTF-8 bytes spell. Invalid bytes give `undefined`, or U+FFFD with `replaces`. */
export function fromUtf8(bytes: Uint8Array, replaces = false): string | undefined {
  const text = nodePrimitives?.utf8Slice.call(bytes, 0, bytes.length);
  return text && !text.includes('\ufffd') ? text : decodeUtf8(bytes, 0, bytes.length, replaces);
}

/** A string as UTF-8. A lone surrogate gives `undefined`, or U+FFFD with `replaces`. */
export function toUtf8(text: string, replaces = false): Uint8Array<ArrayBuffer> | undefined {
  const room = new Uint8Array(text.length * 3);
  const size = putUtf8(text, room, 0, replaces);
  return size < 0 ? undefined : room.slice(0, size);
}
