import { nodePrimitives } from '../runtime.js';

const scratch = /* @__PURE__ */ new Uint8Array(65536);
const scratchView = /* @__PURE__ */ (() => new DataView(scratch.buffer))();

/** Validates and converts in one loop: on Node 20, several times faster than the runtime's decoder on non-Latin text. */
export function viaUtf16(view: DataView, at: number, end: number): string | undefined {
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
  return nodePrimitives?.ucs2Slice.call(units, 0, size);
}
