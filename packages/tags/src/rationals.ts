import type { Extension, Reader } from '@cborkit/core';
import { readAnyInteger, writeAnyInteger } from './bignums.js';
import { selfWriting } from './classes.js';
import { failContent, failValue, readParts, writeParts } from './content.js';
import { bitLength, nearestNumber } from './nearest-number.js';

/** A ratio of two integers. It is not reduced, so that it is written back as it came. */
export class Rational {
  /** @internal */
  static readonly setUp = /* @__PURE__ */ selfWriting<Rational>(this, 'Rational', (value, writer) =>
    writeParts(writer, 30, [value.numerator, value.denominator], writeAnyInteger),
  );

  readonly numerator: bigint;
  /** Always positive. */
  readonly denominator: bigint;

  constructor(numerator: number | bigint, denominator: number | bigint) {
    const isInteger = (part: unknown) => typeof part === 'bigint' || Number.isSafeInteger(part);
    if (!isInteger(numerator) || !isInteger(denominator) || denominator <= 0)
      failValue('a Rational is an integer over a positive integer');
    this.numerator = BigInt(numerator);
    this.denominator = BigInt(denominator);
  }

  /** The nearest number, however long the two parts are. */
  toNumber(): number {
    const { numerator, denominator } = this;
    // The quotient gets more bits than a number keeps, and a last one that says whether anything remains.
    const shift = 64 + bitLength(denominator) - bitLength(numerator);
    const dividend = numerator << BigInt(Math.max(shift, 0));
    const divisor = denominator << BigInt(Math.max(-shift, 0));
    const remains = dividend % divisor ? (numerator < 0 ? -1n : 1n) : 0n;
    return nearestNumber((dividend / divisor) * 2n + remains, -shift - 1);
  }

  /** The exact value, as `1/3`. */
  toString(): string {
    return `${this.numerator}/${this.denominator}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

/**
 * Tag 30: rational numbers, as `Rational`.
 * @example
 * const codec = createCodec({ extensions: [rationals()] });
 * codec.decode(codec.encode(new Rational(1, 4))).toNumber(); // 0.25
 */
export const rationals = (): Extension => ({ name: 'rationals', settings: {}, tags: [{ tag: 30, read }] });

function read(reader: Reader): Rational {
  const [numerator, denominator] = readParts(reader, 30, 2, 2, () => readAnyInteger(reader, 30));
  if (denominator <= 0) failContent(reader, 30, 'the denominator must be positive');
  return new Rational(numerator, denominator);
}
