import { hasFastUtf8, latin1Slice, ucs2Slice, utf8Slice } from '../runtime.js';
import type { Reader } from './reader.js';

// A slice keeps its window alive, so windows are small.
const windowSize = 1024;
// How much of a string is looked at to tell whether it is ASCII.
const probeSize = 128;
const scratch = /* @__PURE__ */ new Uint8Array(65536);
const scratchView = /* @__PURE__ */ new DataView(/* @__PURE__ */ (() => scratch.buffer)());
const strict = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const lenient = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

/** Decodes a range of the reader's input as UTF-8; `undefined` if it is invalid and not to be replaced. */
export function decodeRange(reader: Reader, start: number, end: number): string | undefined {
  const { input, view } = reader;
  const probeEnd = Math.min(end, start + probeSize);
  let at = start;
  while (at + 4 <= probeEnd && !(view.getInt32(at, true) & 0x80808080)) at += 4;
  while (at < probeEnd && view.getUint8(at) < 128) at++;
  if (at === end && latin1Slice) {
    // One call into the runtime decodes a window that many ASCII strings are then sliced from.
    if (start < reader.windowStart || end > reader.windowStart + reader.window.length) {
      reader.windowStart = start;
      const size = Math.min(probeSize + reader.window.length * 2, windowSize, input.length - start);
      reader.window = latin1Slice.call(input, start, start + size);
    }
    return reader.window.substring(start - reader.windowStart, end - reader.windowStart);
  }
  if (at === end && end - start < 48) {
    // Without those primitives, a short string is cheaper to spell out than to hand to a TextDecoder.
    const codes = Array(end - start);
    for (at = start; at < end; at++) codes[at - start] = view.getUint8(at);
    return String.fromCharCode(...codes);
  }
  return decodeOther(reader, start, end, at === probeEnd);
}

/** The runtime's decoder is fastest on long ASCII. It marks faults with U+FFFD, which sends us to a strict one. */
function decodeOther(reader: Reader, start: number, end: number, startsAscii: boolean): string | undefined {
  if (startsAscii || (hasFastUtf8 && end - start > 32)) {
    const text = utf8Slice?.call(reader.input, start, end);
    if (text && !text.includes('\ufffd')) return text;
  }
  return (
    (ucs2Slice && viaUtf16(reader.view, start, end)) || decodeUtf8(reader.input.subarray(start, end), reader)
  );
}

export function decodeUtf8(bytes: Uint8Array, reader: Reader): string | undefined {
  try {
    return (reader.config.invalidText === 'replace' ? lenient : strict).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Validates and converts in one loop: on Node 20, several times faster than the runtime's decoder on non-Latin text. */
function viaUtf16(view: DataView, at: number, end: number): string | undefined {
  const isLarge = (end - at) * 2 > scratch.length;
  const units = isLarge ? new Uint8Array((end - at) * 2) : scratch;
  const out = isLarge ? new DataView(units.buffer) : scratchView;
  let size = 0;
  while (at < end) {
    // The next four bytes, first byte lowest. Past the end they are zero, which continues no character.
    let word = 0;
    if (at + 4 <= end) word = view.getInt32(at, true);
    else for (let last = end; last > at; ) word = (word << 8) | view.getUint8(--last);
    let unit = word & 255;
    if (unit < 128) {
      if (!(word & 0x80808080) && at + 4 <= end) {
        out.setInt32(size, unit | ((word & 0xff00) << 8), true);
        out.setInt32(size + 4, ((word >> 16) & 255) | ((word >> 24) << 16), true);
        size += 8;
        at += 4;
        continue;
      }
      at++;
    } else if ((word & 0xc0c0f0) === 0x8080e0) {
      unit = ((word & 15) << 12) | ((word & 0x3f00) >> 2) | ((word >> 16) & 63);
      if (unit < 0x800 || unit >> 11 === 27) return;
      at += 3;
    } else if ((word & 0xc0e0) === 0x80c0) {
      unit = ((word & 31) << 6) | ((word >> 8) & 63);
      if (unit < 128) return;
      at += 2;
    } else {
      const beyond =
        (((word & 7) << 18) | ((word & 0x3f00) << 4) | ((word >> 10) & 0xfc0) | ((word >> 24) & 63)) -
        0x10000;
      if ((word & 0xc0c0c0f8) !== (0x808080f0 | 0) || beyond >> 20) return;
      out.setUint16(size, 0xd800 | (beyond >> 10), true);
      size += 2;
      unit = 0xdc00 | (beyond & 1023);
      at += 4;
    }
    out.setUint16(size, unit, true);
    size += 2;
  }
  return ucs2Slice?.call(units, 0, size);
}
