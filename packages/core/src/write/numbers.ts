// Each `put` writes at `at`, where nine bytes must be free, and returns where it ended.
import { type FloatWidth, toHalf } from '../float.js';

export const headLength = (argument: number): number =>
  argument < 24 ? 1 : argument < 256 ? 2 : argument < 65536 ? 3 : 5;

export function putHead(view: DataView, at: number, initial: number, argument: number): number {
  if (argument < 24) {
    view.setUint8(at, initial | argument);
    return at + 1;
  }
  if (argument < 256) {
    view.setUint16(at, ((initial | 24) << 8) | argument);
    return at + 2;
  }
  if (argument < 65536) {
    view.setUint8(at, initial | 25);
    view.setUint16(at + 1, argument);
    return at + 3;
  }
  const isWide = argument >= 2 ** 32;
  view.setUint8(at, initial | (isWide ? 27 : 26));
  if (isWide) view.setUint32(at + 1, argument / 2 ** 32);
  view.setUint32(at + (isWide ? 5 : 1), argument);
  return at + (isWide ? 9 : 5);
}

/** In the shortest width that is exact, from `minWidth` up. */
export function putFloat(view: DataView, at: number, value: number, minWidth: FloatWidth): number {
  if (Number.isNaN(value)) {
    // NaN is spelled out: engines keep whatever bits it came with, and output must not depend on them.
    view.setUint8(at, 0xf9 + (minWidth >> 5));
    view.setFloat64(at + 1, 0);
    view.setUint16(at + 1, minWidth === 16 ? 0x7e00 : minWidth === 32 ? 0x7fc0 : 0x7ff8);
    return at + 1 + (minWidth >> 3);
  }
  if (minWidth === 64 || Math.fround(value) !== value) {
    view.setUint8(at, 0xfb);
    view.setFloat64(at + 1, value);
    return at + 9;
  }
  const half = minWidth === 32 ? -1 : toHalf(value);
  if (half < 0) {
    view.setUint8(at, 0xfa);
    view.setFloat32(at + 1, value);
    return at + 5;
  }
  view.setUint8(at, 0xf9);
  view.setUint16(at + 1, half);
  return at + 3;
}
