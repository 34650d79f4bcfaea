import {
  type Config,
  ConfigError,
  checkOptions,
  type Extension,
  type FloatWidth,
  floatWidth,
  type Reader,
  TypeMismatchError,
  UnacceptableItemError,
  type WriteItem,
  type Writer,
} from '@cborkit/core';
import { wrapWrite } from '@cborkit/core/kit';

import { fixedFloatWidth, widthAgreement } from './facets.js';

export { fixedFloatWidth, type Rounding, rounding } from './facets.js';

/** Whether a kind of float is refused, and in which direction. */
export type FloatPolicy = 'allow' | 'refuse' | 'refuse-decoding' | 'refuse-encoding';

export interface StrictFloatOptions {
  nan?: FloatPolicy;
  infinity?: FloatPolicy;
  negativeZero?: FloatPolicy;
  /** Refuses, both ways, a value that a float of this width cannot hold, however it is encoded. */
  maxPrecision?: FloatWidth;
  /** Writes every float in this width, and refuses a value that it cannot hold. Default: `decodeWidth`, or the shortest. */
  encodeWidth?: FloatWidth;
  /** Refuses a float that is encoded in any other width. */
  decodeWidth?: FloatWidth;
}

type Cursor = Reader | Writer;

const policies: FloatPolicy[] = ['allow', 'refuse', 'refuse-decoding', 'refuse-encoding'];
const widths: FloatWidth[] = [16, 32, 64];

function checkRounding(value: number | bigint, width: FloatWidth, cursor: Cursor): void {
  // A bignum can be long, and slow to print.
  const shown = Number.isFinite(Number(value)) ? value : 'the integer';
  cursor.fail(TypeMismatchError, 'precision-loss', `float${width} cannot hold ${shown} exactly`);
}

/** The check of values for one direction, or `undefined` when it would refuse nothing. */
function valueCheck(options: StrictFloatOptions, refusal: FloatPolicy) {
  const { maxPrecision = 64 } = options;
  const [nan, infinity, negativeZero] = [options.nan, options.infinity, options.negativeZero].map(
    (policy) => policy === 'refuse' || policy === refusal,
  );
  if (!nan && !infinity && !negativeZero && maxPrecision === 64) return;
  return (value: number, cursor: Cursor) => {
    if (Number.isFinite(value) ? negativeZero && Object.is(value, -0) : value ? infinity : nan) {
      cursor.fail(UnacceptableItemError, 'refused-float', `${value === 0 ? '-0' : value} is refused`);
    }
    if (maxPrecision < 64 && floatWidth(value) > maxPrecision) {
      cursor.fail(UnacceptableItemError, 'max-precision', `${value} needs more than a float${maxPrecision}`);
    }
  };
}

const writerOf = (width: FloatWidth) => (value: number, writer: Writer) => {
  if (width < 64 && floatWidth(value) > width) checkRounding(value, width, writer);
  writer.plainFloat(value, width);
};

/** Writes the one width that is read, unless floats have a writer already. What that writes is read back. */
const unlessWritten = (width: FloatWidth) => (next: WriteItem<number>, config: Config) => {
  if (!config.write.float) return writerOf(width);
  return (value: number, writer: Writer) => {
    const start = writer.offset;
    next(value, writer);
    if (writer.offset - start !== 1 + width / 8) writer.verify();
  };
};

/**
 * Makes any loss of precision an error, and sets which floats are accepted and how they are written.
 * @param options Which floats are refused, and a fixed width.
 * @example
 * const codec = createCodec({ extensions: [strictFloat({ nan: 'refuse', encodeWidth: 32 })] });
 * codec.encode(1.5); // fa 3f c0 00 00
 */
export function strictFloat(options: StrictFloatOptions = {}): Extension {
  const settings = checkOptions('strictFloat', options, {
    nan: policies,
    infinity: policies,
    negativeZero: policies,
    maxPrecision: widths,
    encodeWidth: widths,
    decodeWidth: widths,
  });
  const { decodeWidth, encodeWidth } = settings;
  const fixed = encodeWidth ?? decodeWidth;
  if (decodeWidth && fixed !== decodeWidth) {
    throw new ConfigError('strictFloat: encodeWidth and decodeWidth differ', { code: 'invalid-option' });
  }
  const checkDecoded = valueCheck(settings, 'refuse-decoding');
  const checkFloat = (value: number, width: FloatWidth, reader: Reader) => {
    checkDecoded?.(value, reader);
    if (decodeWidth && width !== decodeWidth) {
      reader.fail(
        UnacceptableItemError,
        'float-width',
        `expected a float${decodeWidth}, found a float${width}`,
      );
    }
  };
  return {
    name: 'strictFloat',
    settings,
    provides: fixed
      ? [
          fixedFloatWidth.of(fixed),
          widthAgreement.of(fixed),
          wrapWrite({ float: encodeWidth ? undefined : unlessWritten(fixed) }),
        ]
      : [],
    read: { checkRounding, checkFloat: (checkDecoded || decodeWidth) && checkFloat },
    write: {
      checkRounding,
      checkFloat: valueCheck(settings, 'refuse-encoding'),
      float: encodeWidth && writerOf(encodeWidth),
    },
  };
}

export type * from './error-codes.js';
