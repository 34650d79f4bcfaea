import { checkOptions, type FloatWidth, roundFloat } from '@cborkit/core';
import { Major } from '@cborkit/core/kit';
import { widestFloat } from './arrays.js';
import { determinism, fixedFloatWidth, rounding } from './facets.js';
import { chargeNumber, holdsHead } from './integers.js';
import { failValue, isFloat } from './mismatch.js';
import type { Node } from './node.js';
import { readOther } from './other.js';
import { define, failSchema, type Schema } from './schema.js';
import { noteLoss } from './trial.js';

const isNumber = (value: unknown): value is number => typeof value === 'number';

function roundBigInt(value: bigint, width: FloatWidth): number {
  if (width === 64) return Number(value);
  // Rounding to a double first could land on a tie. One sticky bit stands for the twelve that are dropped.
  return roundFloat(Number((value >> 12n) | (value & 0xfffn ? 1n : 0n)) * 4096, width);
}

// The ordering operators compare a bigint with a number exactly, and are false for NaN.
const differs = (rounded: number, value: number | bigint) => rounded < value || rounded > value;

export interface FloatOptions {
  /** Writes every value in exactly this width, and not in the codec's form, which is usually the shortest. */
  fixedWidth?: boolean;
}

const isNumberOrBigInt = (value: unknown) => isNumber(value) || typeof value === 'bigint';

function floatNode(width: FloatWidth, options: FloatOptions = {}): Node {
  const { fixedWidth: isFixed = false } = checkOptions(`float${width}`, options, {
    fixedWidth: [true, false],
  });
  const node: Node = {
    expected: `a float${width}`,
    kinds: ['float'],
    structure: { is: 'float', width, isFixed },
    accepts: isNumber,
    readsAsCodec: (initial, { floats, read }) =>
      isFloat(initial) ? initial <= widestFloat(node) && floats === 'number' && !read.float : initial < 24,
    validate: (value: number) => roundFloat(value, width),
    reader({ config }) {
      const check = rounding(config).read;
      return function read(reader): number {
        const initial = reader.peek();
        const value = isFloat(initial)
          ? reader.float()
          : initial >> 5 <= Major.Negative
            ? reader.integer()
            : (readOther(reader, node, read, isNumberOrBigInt) as number | bigint);
        chargeNumber(reader, initial);
        const rounded = isNumber(value) ? roundFloat(value, width) : roundBigInt(value, width);
        if (Object.is(rounded, value)) return rounded;
        noteLoss(reader);
        if (differs(rounded, value)) check?.(value, width, reader);
        return rounded;
      };
    },
    writer({ config }) {
      const check = rounding(config).write;
      const isShortest = determinism(config)?.checks.includes('shortest-floats');
      if (isFixed && (isShortest || (fixedFloatWidth(config) ?? width) !== width)) {
        failSchema('fixedWidth: the codec demands another width', 'conflict');
      }
      return (value, writer) => {
        if (!isNumber(value)) failValue(writer, node, value);
        const rounded = roundFloat(value, width);
        if (differs(rounded, value)) check?.(value, width, writer);
        if (isFixed) writer.plainFloat(rounded, width);
        else writer.float(rounded);
      };
    },
  };
  return node;
}

/** A number, rounded to a half float. */
export const float16 = (options?: FloatOptions): Schema<number> => define(floatNode(16, options));

/**
 * A number, rounded to a single float.
 *
 * @param options `fixedWidth` is for a peer that reads no other width.
 * @example
 * s.bind(s.float32({ fixedWidth: true })).encode(1.5); // fa 3f c0 00 00
 */
export const float32 = (options?: FloatOptions): Schema<number> => define(floatNode(32, options));

/** Any number, written as a float. */
export const float64 = (options?: FloatOptions): Schema<number> => define(floatNode(64, options));

/** Reads as `float64` does, and writes a whole number as an integer. */
export function number(): Schema<number> {
  const double = floatNode(64);
  const { readsAsCodec: readsFloat } = double;
  const node: Node = Object.assign(double, {
    expected: 'a number',
    kinds: ['integer', 'float'],
    structure: { is: 'number' },
    readsAsCodec: (initial, config) => holdsHead(initial, isNumber) || !!readsFloat?.(initial, config),
    writer: () => (value, writer) =>
      isNumber(value) ? writer.number(value) : failValue(writer, node, value),
  } satisfies Partial<Node>);
  return define(node, arguments[0]);
}
