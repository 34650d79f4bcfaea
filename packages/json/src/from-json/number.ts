import { UnacceptableItemError, type Writer } from '@cborkit/core';
import { failDigits, writeBigInt } from '../bignum.js';
import { powersOfTen, productError } from '../exact-product.js';
import { decodeRange } from '../plain-run.js';
import type { Scanner } from './scanner.js';

/**
 * Writes the JSON number at the scanner: as an integer if it is spelled as one, else as a float.
 * Fast because the digits are summed as they are checked, and a string is made only in rare cases.
 */
export function copyNumber(scanner: Scanner, writer: Writer, isMapped: boolean): void {
  const { input, at: start } = scanner;
  const end = input.length;
  const isNegative = input[start] === 0x2d;
  const first = isNegative ? start + 1 : start;
  // The first 15 significant digits, which a double holds exactly, and those after them.
  let leading = 0;
  let trailing = 0;
  let trailingCount = 0;
  let point = -1;
  let at = first;
  for (; at < end; at++) {
    const digit = input[at] - 0x30;
    if (digit >>> 0 > 9) {
      if (digit !== -2 || point >= 0) break;
      point = at;
    } else if (leading < 1e14) leading = leading * 10 + digit;
    else {
      trailing = trailing * 10 + digit;
      trailingCount++;
    }
  }
  const wholeEnd = point < 0 ? at : point;
  if (wholeEnd === first) scanner.failSyntax('a digit', first);
  if (input[first] === 0x30 && wholeEnd > first + 1)
    scanner.failSyntax('no digit after a leading 0', first + 1);
  if (point === at - 1) scanner.failSyntax('a digit', at);

  let exponent = point < 0 ? 0 : point + 1 - at;
  const hasExponent = at < end && (input[at] | 0x20) === 0x65;
  if (hasExponent) {
    const sign = input[++at];
    if (sign === 0x2b || sign === 0x2d) at++;
    const digitsStart = at;
    let size = 0;
    while (at < end && input[at] >= 0x30 && input[at] <= 0x39) size = size * 10 + input[at++] - 0x30;
    if (at === digitsStart) scanner.failSyntax('a digit', at);
    exponent += sign === 0x2d ? -size : size;
  }

  if (point >= 0 || hasExponent) {
    let size = nearestDouble(leading, trailing, trailingCount, exponent);
    if (size < 0) size = parseSlowly(scanner, writer, first, at, leading === 0);
    const value = isNegative ? -size : size;
    // A whole number would come out of `value` as an integer.
    if (isMapped && !Number.isSafeInteger(value)) writer.value(value);
    else writer.float(value);
  } else {
    const value = trailingCount
      ? longInteger(scanner, writer, at, at - first)
      : isNegative
        ? -leading
        : leading;
    if (typeof value === 'bigint') writeBigInt(value, writer);
    else if (isMapped) writer.value(value);
    else writer.number(value);
  }
  scanner.at = at;
}

function longInteger(scanner: Scanner, writer: Writer, end: number, digits: number): number | bigint {
  const { maxDigits } = scanner.settings;
  if (digits > 20 && digits > maxDigits) failDigits(writer, maxDigits);
  const text = decodeRange(scanner.input, scanner.at, end);
  return Number.isSafeInteger(+text) ? +text : BigInt(text);
}

/** The double nearest to the digits times 10^exponent, or -1 where this arithmetic cannot prove it. */
function nearestDouble(leading: number, trailing: number, trailingCount: number, exponent: number): number {
  if (exponent < -22 || exponent > 22 || trailingCount > 7) return -1;
  // One operation on two exact numbers rounds correctly.
  if (!trailingCount)
    return exponent < 0 ? leading / powersOfTen[-exponent] : leading * powersOfTen[exponent];
  if (exponent >= 0) return -1;
  // The digits are exactly high + low. Divide high, then correct by the exact remainder.
  const scale = powersOfTen[trailingCount];
  const divisor = powersOfTen[-exponent];
  const high = leading * scale;
  const low = productError(leading, scale, high) + trailing;
  const quotient = high / divisor;
  const product = quotient * divisor;
  const correction = (high - product - productError(quotient, divisor, product) + low) / divisor;
  // The correction is good to 15 digits: unless it is next to a tie, both bounds round alike.
  const nearest = quotient + correction * (1 - 1e-12);
  return nearest === quotient + correction * (1 + 1e-12) ? nearest : -1;
}

function parseSlowly(scanner: Scanner, writer: Writer, start: number, end: number, isZero: boolean): number {
  const size = Number(decodeRange(scanner.input, start, end));
  if (size === Infinity || (size === 0 && !isZero && scanner.settings.strict)) {
    writer.fail(
      UnacceptableItemError,
      'number-range',
      `a number is too ${size ? 'large' : 'small'} for a float64`,
    );
  }
  return size;
}
