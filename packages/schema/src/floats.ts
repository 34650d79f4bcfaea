import { type FloatWidth, type Reader, roundFloat } from '@cborkit/core';
import { exact, lossy } from './grade.js';
import { failValue, isFloat, readOther } from './mismatch.js';
import type { Node } from './node.js';
import { define, type Schema } from './schema.js';
import { noteLoss } from './trial.js';

const isNumber = (value: unknown): value is number => typeof value === 'number';

function roundBigInt(value: bigint, width: FloatWidth): number {
  if (width === 64) return Number(value);
  // Rounding to a double first could land on a tie. One sticky bit stands for the twelve that are dropped.
  return roundFloat(Number((value >> 12n) | (value & 0xfffn ? 1n : 0n)) * 4096, width);
}

// The ordering operators compare a bigint with a number exactly, and are false for NaN.
const differs = (rounded: number, value: number | bigint) => rounded < value || rounded > value;

/** Whether a float of this width would not give the same value back. A bigint never comes back as one. */
export const isRounded = (value: number | bigint, width: FloatWidth): boolean =>
  !isNumber(value) || differs(roundFloat(value, width), value);

function roundRead(reader: Reader, value: number | bigint, width: FloatWidth): number {
  const rounded = isNumber(value) ? roundFloat(value, width) : roundBigInt(value, width);
  if (Object.is(rounded, value)) return rounded;
  noteLoss(reader);
  if (differs(rounded, value)) reader.config.read.checkRounding?.(value, width, reader);
  return rounded;
}

function floatNode(width: FloatWidth, expected: string): Node {
  const node: Node = {
    expected,
    kinds: ['float'],
    structure: { is: 'float', width },
    empty: { make: () => 0, test: (value) => Object.is(value, 0) },
    accepts: isNumber,
    grade: (value: number) => (isRounded(value, width) ? lossy : exact),
    validate: (value: number) => roundFloat(value, width),
    reader: () =>
      function read(reader): number {
        const initial = reader.peek();
        if (isFloat(initial)) return width === 64 ? reader.float() : roundRead(reader, reader.float(), width);
        const value = initial < 0x40 ? reader.integer() : (readOther(reader, node, read) as number);
        return roundRead(reader, value, width);
      },
    writer: () => (value, writer) => {
      if (!isNumber(value)) failValue(writer, node, value);
      const rounded = width === 64 ? value : roundFloat(value, width);
      if (differs(rounded, value)) writer.config.write.checkRounding?.(value, width, writer);
      writer.float(rounded);
    },
  };
  return node;
}

export const float16 = (): Schema<number> => define(floatNode(16, 'a float16'));
export const float32 = (): Schema<number> => define(floatNode(32, 'a float32'));
export const float64 = (): Schema<number> => define(floatNode(64, 'a float64'));

/** Reads as `float64` does, and writes a whole number as an integer. */
export function number(): Schema<number> {
  const node: Node = {
    ...floatNode(64, 'a number'),
    kinds: ['integer', 'float'],
    structure: { is: 'number' },
    writer: () => (value, writer) =>
      isNumber(value) ? writer.number(value) : failValue(writer, node, value),
  };
  return define(node);
}
