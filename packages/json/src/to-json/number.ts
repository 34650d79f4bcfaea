import type { Writer } from '@cborkit/core';
import { powersOfTen, productError } from '../exact-product.js';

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
  if (value < 0) out.byte(0x2d);
  const size = Math.abs(value);
  let count = 1;
  while (size >= powersOfTen[count]) count++;
  out.reserve(count);
  out.offset += count;
  if (count < 10) return fillDigits(out.output, out.offset, count, size | 0);
  const low = size % 1e9;
  fillDigits(out.output, out.offset - 9, count - 9, ((size - low) / 1e9) | 0);
  fillDigits(out.output, out.offset, 9, low | 0);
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
  if (size >= 1e15) return false;
  let decimals = 21;
  while (size * powersOfTen[decimals] >= 1e17) decimals--;
  const scale = powersOfTen[decimals];
  const scaled = size * scale;
  if (scaled <= 1e16) return false;

  // The scaled value is exactly high * 1e8 + low + fraction.
  const error = productError(size, scale, scaled);
  const wholeError = Math.floor(error);
  const fraction = error - wholeError;
  // One is borrowed from `high`, so that `low` is never negative.
  const high = (scaled / 1e8 - 1) | 0;
  let low = (scaled - high * 1e8 + wholeError) | 0;
  // Any decimal nearer than half the gap between floats reads back as this float. (The gap is narrower
  // below a power of two, but those in range have at most 15 digits, and are met exactly.)
  // Adding between a half and one and a half gaps gives the next float.
  const reach = ((size + size * 1.2e-16 - size) * scale) / 2;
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
  const carried = high + ((low / 1e8) | 0);
  if (carried >= 1e9) return false;

  if (value < 0) out.byte(0x2d);
  out.reserve(26);
  const { output, offset: start } = out;
  const wholeDigits = Math.max(17 - decimals, 1);
  let end = start + wholeDigits + 1 + decimals;
  // The digits go one place to the right, and the whole part moves back to make way for the point.
  fillDigits(output, end - 8, end - 9 - start, carried);
  fillDigits(output, end, 8, low | 0);
  const point = start + wholeDigits;
  for (let at = start; at < point; at++) output[at] = output[at + 1];
  output[point] = 0x2e;
  while (end > point + 2 && output[end - 1] === 0x30) end--;
  out.offset = end;
  return true;
}
