import { InvalidError, type Reader } from '@cborkit/core';
import { bignumFromBytes, Major, nextMajor } from '@cborkit/core/kit';
import { failDigits } from '../bignum.js';
import type { Expansion } from './references.js';

function failContent(reader: Reader, tag: number | bigint, expected: string): never {
  reader.fail(InvalidError, 'tag-content', `tag ${tag}: expected ${expected}`);
}

/** Reads the content of tag 2 or 3 as bytes. */
export function bignumBytes(reader: Reader, tag: number | bigint): Uint8Array {
  if (nextMajor(reader) !== Major.Bytes) failContent(reader, tag, 'bytes');
  return reader.bytes(true);
}

/** Reads the content of tag 2 or 3 as an integer that is not far over `maxDigits`. */
export function bignumValue(reader: Reader, tag: number | bigint, maxDigits: number): bigint {
  const bytes = bignumBytes(reader, tag);
  const first = bytes.findIndex((byte) => byte > 0);
  const significant = bytes.subarray(first < 0 ? bytes.length : first);
  // Each byte after the first adds over 2.4 digits, so this refuses before any slow work.
  if ((significant.length - 1) * 2.4 > Math.max(maxDigits, 20)) failDigits(reader, maxDigits);
  return bignumFromBytes(significant, tag === 3);
}

export function digitsOf(reader: Reader, value: number | bigint, maxDigits: number): string {
  const text = `${value}`;
  if (text.length > 21 && text.length - (value < 0 ? 1 : 0) > maxDigits) failDigits(reader, maxDigits);
  return text;
}

/** Reads the content of a decimal fraction (RFC 8949 section 3.4.4) as a JSON number with every digit. */
export function decimalText(reader: Reader, maxDigits: number, expansion: Expansion): string {
  const check = (isValid: boolean) => isValid || failContent(reader, 4, 'an exponent and a mantissa');
  check(nextMajor(reader) === Major.Array);
  const count = reader.array();
  const [exponent, mantissa] = [0, 1].map((index) => {
    check(reader.more(count, index));
    if (nextMajor(reader) <= Major.Negative) return reader.integer();
    const tag = index && nextMajor(reader) === Major.Tag && reader.tag();
    check(tag === 2 || tag === 3);
    return reader.content(
      tag as number,
      expansion.counting(reader, () => bignumValue(reader, tag as number, maxDigits)),
    );
  });
  check(!reader.more(count, 2));
  reader.leave();
  const text = digitsOf(reader, mantissa, maxDigits);
  const places = -Number(exponent);
  if (places <= 0 || places > text.length + 5) return exponent ? `${text}e${exponent}` : text;
  const digits = text.replace('-', '').padStart(places + 1, '0');
  return `${mantissa < 0 ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}
