import { compareBytes, roundFloat } from '@cborkit/core';

import type { Bounds, Integer, Type } from './model.js';

export const isInteger = (value: unknown): value is Integer =>
  typeof value === 'bigint' || Number.isInteger(value);

const within = ({ min, max }: Bounds<Integer>, size: Integer) => size >= min && size <= max;

/** Whether a type of integers, floats, strings or constants holds a value. Bytes are a `Uint8Array`. */
export function holds(type: Type, value: unknown): boolean {
  switch (type.kind) {
    case 'int':
    case 'bignum':
      return isInteger(value) && within(type, value);
    case 'float':
      if (typeof value !== 'number') return false;
      if (Number.isNaN(value)) return type.nan;
      return within(type, value) && (type.width === 64 || roundFloat(value, type.width) === value);
    case 'text':
      return typeof value === 'string' && hasSize(type, value) && type.pattern?.test(value) !== false;
    case 'bytes':
      return value instanceof Uint8Array && within(type, value.length);
    case 'literal':
      if (type.value instanceof Uint8Array)
        return value instanceof Uint8Array && !compareBytes(type.value, value);
      return (
        value === type.value ||
        (typeof value === 'bigint' && typeof type.value === 'number' && value === BigInt(type.value))
      );
    case 'bits':
      return hasOnlyBits(type.allowed, value);
    default:
      return false;
  }
}

function hasSize(size: Bounds, text: string): boolean {
  // A UTF-16 unit takes one to three bytes, so most text need not be measured.
  if (text.length >= size.min && text.length * 3 <= size.max) return true;
  if (text.length > size.max) return false;
  let bytes = text.length;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const isSurrogate = unit >= 0xd800 && unit < 0xe000;
    if (unit >= 0x80) bytes += unit < 0x800 || isSurrogate ? 1 : 2;
  }
  return within(size, bytes);
}

function hasOnlyBits(allowed: readonly Bounds[], value: unknown): boolean {
  const isAllowed = (bit: number) => allowed.some((bounds) => within(bounds, bit));
  if (value instanceof Uint8Array) {
    return value.every((byte, index) => {
      for (let bit = 0; byte >> bit; bit++)
        if ((byte >> bit) & 1 && !isAllowed(index * 8 + bit)) return false;
      return true;
    });
  }
  if (!isInteger(value) || value < 0) return false;
  return [...value.toString(2)].reverse().every((digit, bit) => digit === '0' || isAllowed(bit));
}
