import {
  ConfigError,
  checkOptions,
  type Extension,
  type FloatWidth,
  floatWidth,
  type Reader,
  TypeMismatchError,
  UnacceptableItemError,
  type Writer,
} from '@cborkit/core';

/** Whether a kind of float is refused, and in which direction. */
export type FloatPolicy = 'allow' | 'refuse' | 'refuse-decoding' | 'refuse-encoding';

export interface StrictFloatOptions {
  nan?: FloatPolicy;
  infinity?: FloatPolicy;
  negativeZero?: FloatPolicy;
  /** Refuses, both ways, a value that a float of this width cannot hold, however it is encoded. */
  maxPrecision?: FloatWidth;
  /** Writes every float in this width, and refuses a value that it cannot hold. Default: the shortest. */
  encodeWidth?: FloatWidth;
  /** Refuses a float that is encoded in any other width. */
  decodeWidth?: FloatWidth;
}

type Cursor = Reader | Writer;

const policies: FloatPolicy[] = ['allow', 'refuse', 'refuse-decoding', 'refuse-encoding'];
const widths = [16, 32, 64];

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

/** Makes any loss of precision an error, and sets which floats are accepted and how they are written. */
export function strictFloat(options: StrictFloatOptions = {}): Extension {
  checkOptions('strictFloat', options, {
    nan: policies,
    infinity: policies,
    negativeZero: policies,
    maxPrecision: widths,
    encodeWidth: widths,
    decodeWidth: widths,
  });
  const { encodeWidth, decodeWidth } = options;
  if (encodeWidth && decodeWidth && encodeWidth !== decodeWidth) {
    throw new ConfigError('strictFloat: encodeWidth and decodeWidth differ', { code: 'invalid-option' });
  }
  const checkDecoded = valueCheck(options, 'refuse-decoding');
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
    read: { checkRounding, checkFloat: (checkDecoded || decodeWidth) && checkFloat },
    write: {
      checkRounding,
      checkFloat: valueCheck(options, 'refuse-encoding'),
      float:
        encodeWidth &&
        ((value, writer) => {
          if (encodeWidth < 64 && floatWidth(value) > encodeWidth) checkRounding(value, encodeWidth, writer);
          writer.plainFloat(value, encodeWidth);
        }),
    },
  };
}
