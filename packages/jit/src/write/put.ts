// Each of these writes at `at`, where there must be room, and returns where it ended. With 0 it declines.
import { Initial } from '@cborkit/core/kit';

/** From this many characters on, a call into the runtime is cheaper than a loop. */
export const shortText = 28;

/** Short ASCII text, four characters to a store. The last four may overlap, which spares a second loop. */
export function putAscii(view: DataView, at: number, text: string): number {
  const { length } = text;
  if (length >= shortText) return 0;
  if (length < 24) view.setUint8(at++, 0x60 | length);
  else {
    view.setUint16(at, 0x7800 | length);
    at += 2;
  }
  let units = 0;
  if (length < 4) {
    for (let index = 0; index < length; index++) {
      const unit = text.charCodeAt(index);
      units |= unit;
      view.setUint8(at + index, unit);
    }
  } else {
    for (let next = 0; next < length && units < 128; next += 4) {
      const index = Math.min(next, length - 4);
      const a = text.charCodeAt(index);
      const b = text.charCodeAt(index + 1);
      const c = text.charCodeAt(index + 2);
      const d = text.charCodeAt(index + 3);
      units = a | b | c | d;
      view.setInt32(at + index, a | (b << 8) | (c << 16) | (d << 24), true);
    }
  }
  return units < 128 ? at + length : 0;
}

/** A head whose argument has at most 32 bits. */
export function putInteger(view: DataView, at: number, argument: number, initial: number): number {
  if (argument < 24) {
    view.setUint8(at, initial | argument);
    return at + 1;
  }
  if (argument < 256) {
    view.setUint16(at, ((initial | 24) << 8) | argument);
    return at + 2;
  }
  if (argument < 65536) {
    view.setInt32(at, ((initial | 25) << 24) | (argument << 8));
    return at + 3;
  }
  view.setUint8(at, initial | 26);
  view.setInt32(at + 1, argument);
  return at + 5;
}

/** A number that takes all of nine bytes: a large positive integer, or a fraction that no shorter float holds. */
export function putDouble(view: DataView, at: number, value: number): number {
  if (Math.floor(value) === value) {
    if (value < 2 ** 32 || value >= 2 ** 53) return 0;
    view.setUint8(at, 27);
    view.setUint32(at + 1, value / 2 ** 32);
    view.setUint32(at + 5, value);
  } else {
    if (Math.fround(value) === value || Number.isNaN(value)) return 0;
    view.setUint8(at, Initial.Float64);
    view.setFloat64(at + 1, value);
  }
  return at + 9;
}
