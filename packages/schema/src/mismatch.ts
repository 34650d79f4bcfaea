import {
  asBytes,
  EncodeError,
  type Reader,
  type ReadItem,
  TypeMismatchError,
  type Writer,
} from '@cborkit/core';
import { fromJson } from './from-json.js';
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

/** Refuses the item at `reader.start`. */
export function failFound(reader: Reader, expected: string, found: string): never {
  if (trialOf(reader)?.isCaught) abandon();
  return reader.fail(TypeMismatchError, 'type-mismatch', `expected ${expected}, found ${found}`);
}

const majorNames = ['bytes', 'text', 'an array', 'a map'];

/** Refuses the next item. What the codec itself holds against its head is reported first. */
export function failItem(reader: Reader, expected: string): never {
  const initial = reader.peek();
  const major = initial >> 5;
  let found: string;
  if (major < 2) found = `${reader.integer()}`;
  else if (major === 6) found = `tag ${reader.tag()}`;
  else if (isFloat(initial)) found = `the float ${reader.float()}`;
  else if (major === 7) found = describe(reader.value());
  else {
    reader.head();
    found = majorNames[major - 2];
  }
  return failFound(reader, expected, found);
}

export const isFloat = (initial: number): boolean => initial >= 0xf9 && initial <= 0xfb;

export const isSimple = (initial: number): boolean => initial >= 0xe0 && initial <= 0xf8;

/** Whether the codec reads a tag as its content. */
export function isTransparent({ config }: Reader, tag: number | bigint): boolean {
  const entry = config.tags.get(tag);
  return entry ? !entry.read : config.unknownTags === 'unwrap';
}

/**
 * Reads an item that is not of a node's own kinds. It may still fit: under a transparent tag, as
 * a simple value that the codec maps to a primitive, or as an integer that JSON had to spell out.
 */
export function readOther(reader: Reader, node: Node, read: ReadItem): unknown {
  const initial = reader.peek();
  if (initial >> 5 === 6) {
    const tag = reader.tag();
    if (isTransparent(reader, tag)) return reader.content(tag, read);
    failFound(reader, node.expected, `tag ${tag}`);
  }
  const json = initial >> 5 === 3 && node.kinds?.[0] === 'integer' && fromJson(reader);
  if (!json && !isSimple(initial)) failItem(reader, node.expected);
  const value = json ? json.integer(reader) : reader.value();
  if (Object(value) === value || !node.accepts(value)) failFound(reader, node.expected, describe(value));
  return value;
}
