import type { Reader } from '@cborkit/core';
import { converted, exact, lossy } from './grade.js';
import { failFound, failValue, readOther } from './mismatch.js';
import type { Node, Structure } from './node.js';
import { define, failSchema, optionsOf, type Schema } from './schema.js';

/** Bounds, both inclusive. */
export interface Range {
  min?: number;
  max?: number;
}

function safeInteger(min: number, max: number, expected: string): Schema<number> {
  const accepts = (value: unknown): value is number =>
    Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
  const node: Node = {
    expected,
    kinds: ['integer'],
    structure: { is: 'integer', min, max },
    empty: accepts(0) ? { make: () => 0, test: (value) => value === 0 } : undefined,
    accepts,
    grade: (value) => (Object.is(value, -0) ? lossy : exact),
    reader: () =>
      function read(reader): unknown {
        if (reader.peek() >= 0x40) return readOther(reader, node, read);
        const value = reader.integer();
        if (typeof value === 'number' && value >= min && value <= max) return value;
        failFound(reader, expected, `${value}`);
      },
    writer: () => (value, writer) => {
      if (!accepts(value)) failValue(writer, node, value);
      if (value < 0) writer.head(1, -1 - value);
      else writer.head(0, value);
    },
  };
  return define(node);
}

function wideInteger<Output extends number | bigint>(
  min: bigint,
  max: bigint,
  expected: string,
  convert: (value: number | bigint) => Output,
  structure?: Structure,
): Schema<Output, number | bigint> {
  const minSafe = Math.max(Number(min), Number.MIN_SAFE_INTEGER);
  const accepts = (value: unknown): value is number | bigint =>
    typeof value === 'bigint'
      ? value >= min && value <= max
      : Number.isSafeInteger(value) && (value as number) >= minSafe;
  const node: Node = {
    expected,
    kinds: ['integer'],
    structure,
    empty: { make: () => convert(0), test: (value) => value === 0 || value === 0n },
    accepts,
    grade: (value: number | bigint) =>
      Object.is(value, -0) ? lossy : convert(value) === value ? exact : converted,
    validate: convert,
    reader: () =>
      function read(reader: Reader): Output {
        const value = reader.peek() < 0x40 ? reader.integer() : readOther(reader, node, read);
        return accepts(value) ? convert(value) : failFound(reader, expected, `${value}`);
      },
    writer: () => (value, writer) =>
      accepts(value) ? writer.integer(value) : failValue(writer, node, value),
  };
  return define(node);
}

const unsigned = (bits: number) => safeInteger(0, 2 ** bits - 1, `a uint${bits}`);
const signed = (bits: number) => safeInteger(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1, `an int${bits}`);

export const uint8 = (): Schema<number> => unsigned(8);
export const uint16 = (): Schema<number> => unsigned(16);
export const uint32 = (): Schema<number> => unsigned(32);
export const int8 = (): Schema<number> => signed(8);
export const int16 = (): Schema<number> => signed(16);
export const int32 = (): Schema<number> => signed(32);

/** Decodes to a bigint, however small. */
export const uint64 = (): Schema<bigint, number | bigint> =>
  wideInteger(0n, 2n ** 64n - 1n, 'a uint64', BigInt);

/** Decodes to a bigint, however small. */
export const int64 = (): Schema<bigint, number | bigint> =>
  wideInteger(-(2n ** 63n), 2n ** 63n - 1n, 'an int64', BigInt);

/** Any integer from -2^64 to 2^64 - 1: a number when it is safe, else a bigint. */
export const anyInt = (): Schema<number | bigint> =>
  wideInteger(
    -(2n ** 64n),
    2n ** 64n - 1n,
    'an integer',
    (value) => (typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value),
    { is: 'anyInt' },
  );

/** A safe integer that is not negative. */
export const uint = (): Schema<number> => safeInteger(0, Number.MAX_SAFE_INTEGER, 'a safe unsigned integer');

/** A safe integer, within a range if one is given. */
export function int(range?: Range): Schema<number> {
  const bounds = optionsOf('int', range ?? {}, { min: Number.isSafeInteger, max: Number.isSafeInteger });
  const { min = Number.MIN_SAFE_INTEGER, max = Number.MAX_SAFE_INTEGER } = bounds;
  if (min > max) failSchema('int: min is above max');
  return safeInteger(min, max, range ? `an integer from ${min} to ${max}` : 'a safe integer');
}
