import { host } from '../runtime.js';

// Below this many bytes, a loop is cheaper than a call into the runtime.
const shortText = 40;
const pieceSize = 4096;

/** The host's decoder, if it has one that keeps a byte order mark and marks faults. */
const hostDecoder = /* @__PURE__ */ (() => {
  try {
    const decoder = new (host.TextDecoder as typeof TextDecoder)('utf-8', { ignoreBOM: true });
    if (decoder.decode(Uint8Array.of(239, 187, 191, 237, 160, 128)) === '\ufeff\ufffd\ufffd\ufffd')
      return decoder;
  } catch {}
})();

/** Gives `undefined` for invalid UTF-8, unless it `replaces` it. What a runtime marks as faulty is checked here. */
export function decodeUtf8(
  bytes: Uint8Array,
  start: number,
  end: number,
  replaces: boolean,
): string | undefined {
  if (end - start > shortText) {
    const text = hostDecoder?.decode(bytes.slice(start, end));
    if (text && !text.includes('\ufffd')) return text;
  }
  let text = '';
  for (let at = start; at < end; ) {
    const units = [];
    while (at < end && units.length < pieceSize) {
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
          units.push(0xd7c0 + (point >> 10));
          point = 0xdc00 | (point & 1023);
        }
      }
      units.push(point);
    }
    text += String.fromCharCode(...units);
  }
  return text;
}
