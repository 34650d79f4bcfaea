import { isNewNode, nodePrimitives } from '../runtime.js';
import type { Reader } from './reader.js';
import { decodeUtf8 } from './utf8.js';
import { viaUtf16 } from './utf16.js';

// A slice keeps its window alive, so windows are small.
const windowSize = 1024;
// How much of a string is looked at to tell whether it is ASCII.
const probeSize = 128;
const shortText = 40;

/** Decodes a range of the input, or gives `undefined` if the codec refuses it. */
export function decodeText(reader: Reader, start: number, end: number): string | undefined {
  if (nodePrimitives === undefined || end - start > probeSize || !isAscii(reader, start, end))
    return decodeOther(reader, start, end);
  if (start < reader.windowStart || end > reader.windowEnd) {
    // A small message may have too few strings to pay for a window. Until there is one, they are counted here.
    if (end - start <= 8 && reader.windowEnd <= 0 && --reader.windowEnd > -4)
      return spell(reader.view, start, end - start);
    moveWindow(reader, start);
  }
  return reader.window.substring(start - reader.windowStart, end - reader.windowStart);
}

function isAscii({ view, wordLimit }: Reader, start: number, end: number): boolean {
  let at = start;
  let bits = 0;
  for (; at + 4 <= end; at += 4) bits |= view.getInt32(at, true);
  if (at < end) {
    if (at < wordLimit) bits |= view.getInt32(at, true) << ((at - end) * 8);
    else for (; at < end; at++) bits |= view.getUint8(at);
  }
  return (bits & 0x80808080) === 0;
}

function spell(view: DataView, at: number, length: number): string {
  const unit = (index: number) => view.getUint8(at + index);
  switch (length) {
    case 0:
      return '';
    case 1:
      return String.fromCharCode(unit(0));
    case 2:
      return String.fromCharCode(unit(0), unit(1));
    case 3:
      return String.fromCharCode(unit(0), unit(1), unit(2));
    case 4:
      return String.fromCharCode(unit(0), unit(1), unit(2), unit(3));
    case 5:
      return String.fromCharCode(unit(0), unit(1), unit(2), unit(3), unit(4));
    case 6:
      return String.fromCharCode(unit(0), unit(1), unit(2), unit(3), unit(4), unit(5));
    case 7:
      return String.fromCharCode(unit(0), unit(1), unit(2), unit(3), unit(4), unit(5), unit(6));
    default:
      return String.fromCharCode(unit(0), unit(1), unit(2), unit(3), unit(4), unit(5), unit(6), unit(7));
  }
}

/** One call into the runtime decodes a window that many ASCII strings are then sliced from. */
function moveWindow(reader: Reader, start: number): void {
  const size = Math.min(probeSize + reader.window.length * 2, windowSize, reader.length - start);
  reader.window = nodePrimitives?.latin1Slice.call(reader.input, start, start + size) as string;
  reader.windowStart = start;
  reader.windowEnd = start + size;
}

/** Node is faster than our loop on what starts as ASCII, and from Node 24 on whatever is long. */
function decodeOther(reader: Reader, start: number, end: number): string | undefined {
  const { input } = reader;
  if (
    isNewNode ? end - start > shortText : end - start > probeSize && isAscii(reader, start, start + probeSize)
  ) {
    const text = nodePrimitives?.utf8Slice.call(input, start, end);
    if (text?.includes('\ufffd') === false) return text;
  }
  return (
    (nodePrimitives && viaUtf16(reader.view, start, end)) ??
    decodeUtf8(input, start, end, reader.config.invalidText === 'replace')
  );
}
