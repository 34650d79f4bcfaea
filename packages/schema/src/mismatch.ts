import { asBytes, EncodeError, type Reader, TypeMismatchError, type Writer } from '@cborkit/core';
import { failAt, Initial, Major } from '@cborkit/core/kit';
import { expectedValue, type Node } from './node.js';
import { abandon, trialOf } from './trial.js';

/** A short name for a value, safe to put in a message. */
export function describe(value: unknown): string {
  if (typeof value === 'string')
    return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
  if (typeof value === 'function' || typeof value === 'symbol') return `a ${typeof value}`;
  if (typeof value === 'bigint') return BigInt.asIntN(128, value) === value ? `${value}n` : 'a huge bigint';
  if (typeof value !== 'object' || !value) return Object.is(value, -0) ? '-0' : `${value}`;
  if (Array.isArray(value)) return arrayOf(value.length);
  const bytes = asBytes(value);
  if (bytes) return counted(bytes.length, 'byte');
  const name = Object.getPrototypeOf(value)?.constructor?.name;
  return name && name !== 'Object' ? `an instance of ${name}` : 'an object';
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const arrayOf = (count: number): string => `an array of ${counted(count, 'element')}`;

export const mismatchMessage = (expected: string, value: unknown): string =>
  `expected ${expected}, found ${describe(value)}`;

export const messageOf = (error: unknown): string => `${(error as Error | undefined)?.message ?? error}`;

/** Refuses a value that is being encoded. */
export function failValue(
  writer: Writer,
  node: Pick<Node, 'expected' | 'expectedValue'>,
  value: unknown,
): never {
  return writer.fail(EncodeError, 'type-mismatch', mismatchMessage(expectedValue(node), value));
}

/** Refuses the item at `start`. */
export function failFound(reader: Reader, expected: string, found: string, start = reader.start): never {
  if (trialOf(reader)?.isCaught) abandon();
  return failAt(reader, start, TypeMismatchError, 'type-mismatch', `expected ${expected}, found ${found}`);
}

const majorNames = ['bytes', 'text', 'an array', 'a map'];

/** Refuses the next item. What the codec itself holds against its head is reported first. */
export function failItem(reader: Reader, expected: string): never {
  const initial = reader.peek();
  const major = initial >> 5;
  let found: string;
  if (major <= Major.Negative) found = `${reader.integer()}`;
  else if (major === Major.Tag) found = `tag ${reader.tag()}`;
  else if (isFloat(initial)) found = `the float ${reader.float()}`;
  else if (major === Major.Simple) found = describe(reader.value());
  else {
    reader.head();
    found = majorNames[major - Major.Bytes];
  }
  return failFound(reader, expected, found);
}

export const isFloat = (initial: number): boolean => initial >= Initial.Float16 && initial <= Initial.Float64;

export const isSimple = (initial: number): boolean =>
  initial >> 5 === Major.Simple && initial < Initial.Float16;
