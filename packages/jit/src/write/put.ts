// Each of these writes at `at`, where there must be room, and returns where it ended. With 0 it declines.
import { Initial } from '@cborkit/core/kit';

/** From this many characters on, a call into the runtime is cheaper than a loop. */
export const shortText = 28;

/** Short ASCII text, four characters to a store. */
export function putAscii(view: DataView, at: number, text: string): number {
  const { length } = text;
  if (length >= shortText) return 0;
  if (length < 24) view.setUint8(at++, 0x60 | length);
  else {
    view.setUint16(at, 0x7800 | length);
    at += 2;
  }
  let index = 0;
  for (; index + 4 <= length; index += 4) {
    const a = text.charCodeAt(index);
    const b = text.charCodeAt(index + 1);
    const c = text.charCodeAt(index + 2);
    const d = text.charCodeAt(index + 3);
    if ((a | b | c | d) > 127) return 0;
    view.setInt32(at + index, a | (b << 8) | (c << 16) | (d << 24), true);
  }
  for (; index < length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 127) return 0;
    view.setUint8(at + index, unit);
  }
  return at + length;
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
  const isShort = argument < 65536;
  view.setUint8(at, initial | (isShort ? 25 : 26));
  view.setInt32(at + 1, isShort ? argument << 16 : argument);
  return at + (isShort ? 3 : 5);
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
