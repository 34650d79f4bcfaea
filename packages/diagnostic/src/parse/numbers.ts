import { type FloatWidth, floatWidth, LimitError } from '@cborkit/core';
import { bignumToBytes, Major } from '@cborkit/core/kit';
import { scaleExactly } from './hex-float.js';
import { headSize, type Indicator, readIndicator } from './indicator.js';
import type { Output } from './output.js';
import type { Scanner } from './scanner.js';

// Converting digits to a bigint is not linear.
const longestNumber = 100_000;

const numberPattern =
  /[+-]?(?:0x(?:(?:[\da-f]+(?:\.[\da-f]*)?|\.[\da-f]+)p[+-]?\d+|[\da-f]+)|0o[0-7]+|0b[01]+|(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)/iy;

/** Writes a number, or the head of a tag, in which case it returns true and the content comes next. */
export function parseNumberOrTag(scanner: Scanner, output: Output): boolean {
  const start = scanner.at;
  const literal = scanner.match(numberPattern);
  if (!literal) scanner.failExpected('an item');
  if (literal.length > longestNumber) {
    scanner.fail('number-too-long', `a number has over ${longestNumber} digits`, start, LimitError);
  }
  const indicator = readIndicator(scanner);
  const isNegative = literal[0] === '-';
  const digits = isNegative || literal[0] === '+' ? literal.slice(1) : literal;
  const isHex = digits.startsWith('0x') || digits.startsWith('0X');

  if ((isHex ? /p/i : /[.e]/i).test(digits)) {
    const size = isHex ? hexFloat(digits) : Number(digits);
    if (size === Infinity || (!size && (isHex ? /^0x[0.]*[1-9a-f]/i : /^[0.]*[1-9]/).test(digits))) {
      scanner.fail('out-of-range', 'no float holds this number', start);
    }
    writeFloat(scanner, output, isNegative ? -size : size, indicator);
    return false;
  }

  // Fifteen characters in any base are below 2^53.
  const size = digits.length <= 15 ? Number(digits) : BigInt(digits);
  if (scanner.accept('(')) {
    if (digits !== literal || size >= 2 ** 64) {
      scanner.fail('out-of-range', 'a tag number is from 0 to 2^64 - 1', start);
    }
    output.head(Major.Tag, size, headSize(scanner, size, indicator));
    return true;
  }
  const major = isNegative && size ? Major.Negative : Major.Unsigned;
  const argument = typeof size === 'bigint' ? size - BigInt(major) : size - major;
  if (argument < 2 ** 64) output.head(major, argument, headSize(scanner, argument, indicator));
  else if (indicator) scanner.fail('bad-indicator', 'a bignum takes no indicator', indicator.at);
  else {
    output.writer.tag(2 + major);
    output.writer.plainBytes(bignumToBytes(BigInt(argument)));
  }
  return false;
}

function hexFloat(digits: string): number {
  const [mantissa, exponent] = digits.slice(2).split(/p/i);
  const [whole, fraction = ''] = mantissa.split('.');
  return scaleExactly(BigInt(`0x${whole}${fraction}`), Number(exponent) - 4 * fraction.length);
}

/** Writes a float in the indicated width, which must hold it exactly, or else in the shortest. */
export function writeFloat(scanner: Scanner, output: Output, value: number, indicator?: Indicator): void {
  if (!indicator) return output.writer.plainFloat(value);
  const { size, at } = indicator;
  if (size === 'indefinite' || size < 3) scanner.fail('bad-indicator', 'a float takes _1, _2 or _3', at);
  const width = ((size - 1) * 8) as FloatWidth;
  if (floatWidth(value) > width) scanner.fail('bad-indicator', `no float${width} is exactly ${value}`, at);
  output.writer.plainFloat(value, width);
}
