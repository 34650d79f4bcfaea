import { type Extension, type Reader, UnacceptableItemError, type Writer } from '@cborkit/core';
import { narrow } from '@cborkit/core/kit';
import { readAnyInteger, writeAnyInteger } from './bignums.js';
import { selfWriting } from './classes.js';
import { failValue, readParts, writeParts } from './content.js';
import { nearestNumber } from './nearest-number.js';

abstract class Fraction {
  readonly mantissa: bigint;
  /** A number when it is a safe integer. */
  readonly exponent: number | bigint;

  constructor(mantissa: number | bigint, exponent: number | bigint) {
    if (![mantissa, exponent].every((part) => typeof part === 'bigint' || Number.isSafeInteger(part))) {
      failValue('expected an integer');
    }
    this.mantissa = BigInt(mantissa);
    this.exponent = narrow(exponent) || 0;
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
    return `${mantissa}`.replace(/\d+/, (given) => {
      const digits = given.padStart(1 - point, '0');
      return `${digits.slice(0, point)}.${digits.slice(point)}`;
    });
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
    return nearestNumber(this.mantissa, Number(this.exponent));
  }

  /** The exact value, as a hexadecimal float such as `0x3p-1`. */
  override toString(): string {
    return `${this.mantissa.toString(16).replace(/^-?/, '$&0x')}p${this.exponent}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

/**
 * Tag 4: decimal fractions, as `Decimal`.
 *
 * @example
 * createCodec({ extensions: [decimals()] }).encode(new Decimal(231, -1)); // c4 82 20 18 e7
 */
export const decimals = (): Extension => ({
  name: 'decimals',
  settings: {},
  tags: [{ tag: 4, read: readDecimal }],
});

/**
 * Tag 4: decimal fractions, as the nearest number. It takes the place of `decimals()`.
 * @example
 * const codec = createCodec({ extensions: [decimalsAsNumbers()] });
 * codec.decode(codec.encode(new Decimal(231, -1))); // 23.1
 */
export const decimalsAsNumbers = (): Extension => ({
  name: 'decimals',
  settings: { asNumbers: true },
  tags: [{ tag: 4, read: readAsNumber }],
  types: [{ class: Decimal, write: writeReadable }],
});

/**
 * Tag 5: bigfloats, as `BigFloat`.
 *
 * @example
 * createCodec({ extensions: [bigFloats()] }).encode(new BigFloat(3, -1)); // c5 82 20 03
 */
export const bigFloats = (): Extension => ({
  name: 'bigFloats',
  settings: {},
  tags: [{ tag: 5, read: readBigFloat }],
});

const readDecimal = (reader: Reader) => new Decimal(...readFraction(reader, 4));
const readBigFloat = (reader: Reader) => new BigFloat(...readFraction(reader, 5));

function readAsNumber(reader: Reader): number {
  const decimal = readDecimal(reader);
  // A mantissa beyond the range of numbers would be slow to convert, and most of it would be lost.
  const number = Number.isFinite(Number(decimal.mantissa)) ? decimal.toNumber() : Infinity;
  if (Number.isFinite(number) && (number || !decimal.mantissa)) return number;
  reader.fail(UnacceptableItemError, 'number-range', 'a number cannot hold this decimal');
}

/** Only a decimal that a number can hold will be read. */
function writeReadable(decimal: Decimal, writer: Writer): void {
  writer.verify();
  writeFraction(4, decimal, writer);
}

function readFraction(reader: Reader, tag: number): [mantissa: number | bigint, exponent: number | bigint] {
  const [exponent, mantissa] = readParts(reader, tag, 2, 2, (index) =>
    index ? readAnyInteger(reader, tag) : reader.integer(),
  );
  return [mantissa, exponent];
}

function writeFraction(tag: number, { mantissa, exponent }: Fraction, writer: Writer): void {
  writeParts(writer, tag, [exponent, mantissa], (part, _, index) =>
    index ? writeAnyInteger(mantissa, writer) : writer.integer(part),
  );
}
