import { checkOptions, type Reader } from '@cborkit/core';
import { Cost, Initial, Major } from '@cborkit/core/kit';
import { failFound, failValue } from './mismatch.js';
import type { Node } from './node.js';
import { readOther } from './other.js';
import { define, failSchema, type Schema } from './schema.js';

/** Bounds, both inclusive. */
export interface Range {
  min?: number;
  max?: number;
}

// A head with more than two bytes of argument may hold a number that takes memory of its own.
export const largestShortInfo = 25;

/** Counts the number that was read from an item whose first byte is `initial`. */
export function chargeNumber(reader: Reader, initial: number): void {
  if ((initial & 31) > largestShortInfo || initial === Initial.Float16) reader.charge(Cost.Number);
}

/** Whether a range holds every integer of up to 32 bits that starts with `initial`. */
export function holdsHead(initial: number, accepts: (value: number) => boolean): boolean {
  const info = initial & 31;
  const ends = info < 24 ? [info] : [0, 256 ** (1 << (info - 24)) - 1];
  return (
    initial >> 5 <= Major.Negative && info < 27 && ends.every((end) => accepts(initial >> 5 ? -1 - end : end))
  );
}

function safeInteger(min: number, max: number, expected: string, surplus?: unknown): Schema<number> {
  const accepts = (value: unknown): value is number =>
    Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
  const node: Node = {
    expected,
    kinds: ['integer'],
    structure: { is: 'integer', min, max },
    accepts,
    readsAsCodec: (initial) => holdsHead(initial, accepts),
    reader: () =>
      function read(reader): unknown {
        const initial = reader.peek();
        if (initial >> 5 > Major.Negative) return readOther(reader, node, read);
        const value = reader.integer();
        chargeNumber(reader, initial);
        if (typeof value === 'number' && value >= min && value <= max) return value;
        failFound(reader, expected, `${value}`);
      },
    writer: () => (value, writer) => {
      if (!accepts(value)) failValue(writer, node, value);
      if (value < 0) writer.head(Major.Negative, -1 - value);
      else writer.head(Major.Unsigned, value);
    },
  };
  return define(node, surplus);
}

const unsigned = (bits: number, surplus: unknown) => safeInteger(0, 2 ** bits - 1, `a uint${bits}`, surplus);
const signed = (bits: number, surplus: unknown) =>
  safeInteger(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1, `an int${bits}`, surplus);

export const uint8: () => Schema<number> = (surplus?: unknown) => unsigned(8, surplus);
export const uint16: () => Schema<number> = (surplus?: unknown) => unsigned(16, surplus);
export const uint32: () => Schema<number> = (surplus?: unknown) => unsigned(32, surplus);
export const int8: () => Schema<number> = (surplus?: unknown) => signed(8, surplus);
export const int16: () => Schema<number> = (surplus?: unknown) => signed(16, surplus);
export const int32: () => Schema<number> = (surplus?: unknown) => signed(32, surplus);

/** A safe integer that is not negative. */
export const uint: () => Schema<number> = (surplus?: unknown) =>
  safeInteger(0, Number.MAX_SAFE_INTEGER, 'a safe unsigned integer', surplus);

/**
 * A safe integer, within a range if one is given.
 *
 * @param range The least and the greatest value, as `min` and `max`.
 * @example
 * const Percent = s.int({ min: 0, max: 100 });
 */
export function int(range?: Range): Schema<number> {
  const bounds = checkOptions('int', range ?? {}, { min: Number.isSafeInteger, max: Number.isSafeInteger });
  const { min = Number.MIN_SAFE_INTEGER, max = Number.MAX_SAFE_INTEGER } = bounds;
  if (min > max) failSchema('int: min is above max');
  return safeInteger(min, max, range ? `an integer from ${min} to ${max}` : 'a safe integer');
}
