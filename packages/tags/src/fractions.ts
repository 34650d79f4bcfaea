import type { Extension, Reader, Writer } from '@cborkit/core';
import { readBignum, writeInteger } from './bignums.js';
import { selfWriting } from './classes.js';
import { failContent, failValue } from './content.js';

abstract class Fraction {
  readonly mantissa: bigint;
  /** A number when it is a safe integer. */
  readonly exponent: number | bigint;

  constructor(mantissa: number | bigint, exponent: number | bigint) {
    if (![mantissa, exponent].every((part) => typeof part === 'bigint' || Number.isSafeInteger(part))) {
      failValue('a mantissa and an exponent are safe integers or bigints');
    }
    this.mantissa = BigInt(mantissa);
    this.exponent = Number.isSafeInteger(Number(exponent)) ? Number(exponent) || 0 : exponent;
  }
}

/** A decimal fraction: mantissa × 10^exponent. */
export class Decimal extends Fraction {
  /** @internal */
  static readonly setUp = /* @__PURE__ */ selfWriting(this, 'Decimal', (value, writer) =>
    writeFraction(4, value, writer),
  );

  /** The nearest number. */
  toNumber(): number {
    return Number(this.toString());
  }

  /** The exact value, as `273.15` or `27315e40`. An exponent is never spelled out as a long run of zeros. */
  override toString(): string {
    const { mantissa, exponent } = this;
    if (exponent === 0) return `${mantissa}`;
    if (exponent > 0 || exponent < -40) return `${mantissa}e${exponent}`;
    const point = Number(exponent);
    const digits = `${mantissa < 0 ? -mantissa : mantissa}`.padStart(1 - point, '0');
    return `${mantissa < 0 ? '-' : ''}${digits.slice(0, point)}.${digits.slice(point)}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

/** A binary fraction: mantissa × 2^exponent. */
export class BigFloat extends Fraction {
  /** @internal */
  static readonly setUp = /* @__PURE__ */ selfWriting(this, 'BigFloat', (value, writer) =>
    writeFraction(5, value, writer),
  );

  /** The nearest number, ties to even. */
  toNumber(): number {
    const { mantissa } = this;
    if (!mantissa) return 0;
    const sign = mantissa < 0 ? -1 : 1;
    const size = mantissa < 0 ? -mantissa : mantissa;
    const exponent = Number(this.exponent);
    const bits = size.toString(2).length;
    // A number keeps 53 bits, and none below 2^-1074.
    const dropped = Math.max(bits - 53, -1074 - exponent, 0);
    if (dropped > bits) return sign * 0;
    const kept = size >> BigInt(dropped);
    const twiceRest = BigInt.asUintN(dropped, size) * 2n;
    const roundsUp = twiceRest + (kept & 1n) > 1n << BigInt(dropped);
    return sign * (Number(kept) + Number(roundsUp)) * 2 ** (exponent + dropped);
  }

  /** The exact value, as a hexadecimal float such as `0x3p-1`. */
  override toString(): string {
    return `${this.mantissa.toString(16).replace(/^-?/, '$&0x')}p${this.exponent}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

/** Tag 4: decimal fractions, as `Decimal`. */
export const decimals = (): Extension => ({
  name: 'decimals',
  tags: [{ tag: 4, read: (reader) => new Decimal(...readFraction(reader, 4)) }],
});

/** Tag 5: bigfloats, as `BigFloat`. */
export const bigFloats = (): Extension => ({
  name: 'bigFloats',
  tags: [{ tag: 5, read: (reader) => new BigFloat(...readFraction(reader, 5)) }],
});

function readFraction(reader: Reader, tag: number): [mantissa: number | bigint, exponent: number | bigint] {
  const count = reader.array();
  const expectMore = (index: number) => {
    if (reader.more(count, index) !== index < 2) failContent(reader, tag, 'expected [exponent, mantissa]');
  };
  expectMore(0);
  const exponent = reader.integer();
  expectMore(1);
  const mantissa = reader.peek() >> 5 === 6 ? readBigMantissa(reader, tag) : reader.integer();
  expectMore(2);
  reader.leave();
  return [mantissa, exponent];
}

function readBigMantissa(reader: Reader, outerTag: number): number | bigint {
  const tag = reader.tag();
  if (tag !== 2 && tag !== 3) failContent(reader, outerTag, 'the mantissa is an integer or a bignum');
  // The codec's own reader comes first, for its limit on size.
  const mantissa = reader.content(tag, reader.config.tags.get(tag)?.read ?? readBignum);
  if (typeof mantissa === 'number' || typeof mantissa === 'bigint') return mantissa;
  failContent(reader, outerTag, `this codec does not read tag ${tag} as an integer`);
}

function writeFraction(tag: number, { mantissa, exponent }: Fraction, writer: Writer): void {
  writer.tag(tag);
  writer.enter();
  writer.array(2);
  writer.integer(exponent);
  writeInteger(mantissa, writer);
  writer.leave();
  writer.leave();
}
