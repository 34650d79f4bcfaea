import type { Writer } from '@cborkit/core';
import { powersOfTen, productError } from '../exact-product.js';

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

export function printAscii(text: string, out: Writer): void {
  out.reserve(text.length);
  const { output, offset } = out;
  for (let index = 0; index < text.length; index++) output[offset + index] = text.charCodeAt(index);
  out.offset = offset + text.length;
}

/** Fills `count` places before `end` with the digits of a number below 2^31. */
function fillDigits(output: Uint8Array, end: number, count: number, value: number): void {
  for (let at = end - 1; at >= end - count; at--) {
    const rest = (value / 10) | 0;
    output[at] = 0x30 + value - rest * 10;
    value = rest;
  }
}

/** Prints a safe integer. Fast because it makes no string. */
export function printInteger(value: number, out: Writer): void {
  out.reserve(17);
  const { output } = out;
  if (value < 0) output[out.offset++] = 0x2d;
  const size = Math.abs(value);
  let count = 1;
  while (size >= powersOfTen[count]) count++;
  out.offset += count;
  if (count < 10) return fillDigits(output, out.offset, count, size | 0);
  const low = size % 1e9;
  fillDigits(output, out.offset - 9, count - 9, ((size - low) / 1e9) | 0);
  fillDigits(output, out.offset, 9, low | 0);
}

/** Prints a finite float in its shortest digits, with a point or an exponent so that it stays a float. */
export function printFloat(value: number, out: Writer): void {
  if (printCommonFloat(value, out)) return;
  const text = Object.is(value, -0) ? '-0' : `${value}`;
  printAscii(/[.e]/.test(text) ? text : `${text}.0`, out);
}

/**
 * Prints the digits that `String(value)` would, or returns false. Fast because it makes no string: the
 * value is scaled, exactly, to 17 digits, and the shortest of its roundings that reads back is taken.
 */
function printCommonFloat(value: number, out: Writer): boolean {
  const size = Math.abs(value);
  if (!(size >= 1e-5 && size < 1e15)) return false;
  bits.setFloat64(0, size);
  const top = bits.getInt32(0);

  const binaryExponent = (top >> 20) - 1023;
  let decimals = 16 - ((binaryExponent * 1233) >> 12);
  if (size * powersOfTen[decimals] >= 1e17) decimals--;
  const scale = powersOfTen[decimals];
  const scaled = size * scale;
  if (!(scaled > 1e16 && scaled < 1e17)) return false;

  // The scaled value is exactly high * 1e8 + low + fraction.
  const error = productError(size, scale, scaled);
  const wholeError = Math.floor(error);
  const fraction = error - wholeError;
  let high = Math.floor(scaled / 1e8) | 0;
  let low = (scaled - high * 1e8 + wholeError) | 0;
  if (low < 0) {
    low += 1e8;
    high--;
  }
  // Any decimal nearer than half the gap between floats reads back as this float. (The gap is narrower
  // below a power of two, but those in range have at most 15 digits, and are met exactly.)
  bits.setInt32(0, (binaryExponent + 1023 - 53) << 20);
  bits.setInt32(4, 0);
  const reach = bits.getFloat64(0) * scale;
  for (let step = 100; ; step = (step / 10) | 0) {
    const remainder = low % step;
    const below = remainder + fraction;
    const distance = Math.min(below, step - below);
    if (Math.abs(distance - reach) < 1e-6) return false;
    if (distance < reach) {
      if (Math.abs(below * 2 - step) < 1e-6) return false;
      low += below * 2 > step ? step - remainder : -remainder;
      break;
    }
  }
  if (low >= 1e8) {
    low -= 1e8;
    high++;
  }
  if (high >= 1e9) return false;

  out.reserve(26);
  const { output } = out;
  if (value < 0) output[out.offset++] = 0x2d;
  const start = out.offset;
  const wholeDigits = Math.max(17 - decimals, 1);
  let end = start + wholeDigits + 1 + decimals;
  // The digits go one place to the right, and the whole part moves back to make way for the point.
  fillDigits(output, end - 8, end - 9 - start, high);
  fillDigits(output, end, 8, low | 0);
  const point = start + wholeDigits;
  for (let at = start; at < point; at++) output[at] = output[at + 1];
  output[point] = 0x2e;
  while (end > point + 2 && output[end - 1] === 0x30) end--;
  out.offset = end;
  return true;
}
