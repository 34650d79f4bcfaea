import { host, isNewNode, nodePrimitives } from '../runtime.js';
import type { Reader } from './reader.js';

// A slice keeps its window alive, so windows are small.
const windowSize = 1024;
// How much of a string is looked at to tell whether it is ASCII.
const probeSize = 128;
// Below this many bytes, a loop is cheaper than a call into the runtime.
const shortText = 40;
const pieceSize = 4096;
const scratch = nodePrimitives && new Uint16Array(pieceSize + 1);
const scratchBytes = scratch && new Uint8Array(scratch.buffer);

/** The host's decoder, if it has one that keeps a byte order mark and marks faults. */
const hostDecoder = /* @__PURE__ */ (() => {
  try {
    const decoder = new (host.TextDecoder as typeof TextDecoder)('utf-8', { ignoreBOM: true });
    if (decoder.decode(Uint8Array.of(239, 187, 191, 237, 160, 128)) === '\ufeff\ufffd\ufffd\ufffd')
      return decoder;
  } catch {}
})();

/** Decodes the text on which Node is faster than our loop: ASCII, and from Node 24 on whatever is long. */
export function decodeNatively(reader: Reader, start: number, end: number): string | undefined {
  const { input, view } = reader;
  const probeEnd = Math.min(end, start + probeSize);
  let at = start;
  while (at + 4 <= probeEnd && !(view.getInt32(at, true) & 0x80808080)) at += 4;
  while (at < probeEnd && view.getUint8(at) < 128) at++;
  if (at === end) {
    // One call into the runtime decodes a window that many ASCII strings are then sliced from.
    if (start < reader.windowStart || end > reader.windowStart + reader.window.length) {
      reader.windowStart = start;
      const size = Math.min(probeSize + reader.window.length * 2, windowSize, input.length - start);
      reader.window = nodePrimitives?.latin1Slice.call(input, start, start + size) as string;
    }
    return reader.window.substring(start - reader.windowStart, end - reader.windowStart);
  }
  if (at === probeEnd || (isNewNode && end - start > shortText)) {
    const text = nodePrimitives?.utf8Slice.call(input, start, end);
    if (!text?.includes('\ufffd')) return text;
  }
}

/** Gives `undefined` for invalid UTF-8, unless it `replaces` it. What a runtime marks as faulty is checked here. */
export function decodeUtf8(
  bytes: Uint8Array,
  start: number,
  end: number,
  replaces: boolean,
): string | undefined {
  if (!nodePrimitives && end - start > shortText) {
    const text = hostDecoder?.decode(bytes.slice(start, end));
    if (text && !text.includes('\ufffd')) return text;
  }
  let text = '';
  for (let at = start; at < end; ) {
    const units = scratch ?? [];
    let size = 0;
    while (at < end && size < pieceSize) {
      let point = bytes[at++];
      if (point > 127) {
        // The range of the second byte rules out long forms, surrogates and what lies beyond Unicode.
        let low = point === 0xe0 ? 0xa0 : point === 0xf0 ? 0x90 : 0x80;
        let high = point === 0xed ? 0x9f : point === 0xf4 ? 0x8f : 0xbf;
        let missing = point < 0xc2 || point > 0xf4 ? -1 : point < 0xe0 ? 1 : point < 0xf0 ? 2 : 3;
        point &= 63 >> missing;
        for (; missing > 0 && at < end && bytes[at] >= low && bytes[at] <= high; missing--) {
          point = (point << 6) | (bytes[at++] & 63);
          low = 0x80;
          high = 0xbf;
        }
        if (missing) {
          if (!replaces) return;
          point = 0xfffd;
        } else if (point > 0xffff) {
          units[size++] = 0xd7c0 + (point >> 10);
          point = 0xdc00 | (point & 1023);
        }
      }
      units[size++] = point;
    }
    text += nodePrimitives
      ? nodePrimitives.ucs2Slice.call(scratchBytes as Uint8Array, 0, size * 2)
      : String.fromCharCode(...units);
  }
  return text;
}
