import { MalformedError, type Reader } from '@cborkit/core';
import { Major } from '@cborkit/core/kit';

// The scanner and the tokenizer stop and go on between any two heads, so they count by themselves.

/** What reports a fault: a reader, or something that is quicker about it. */
export type Faults = Pick<Reader, 'config' | 'fail' | 'failLimit'>;

// Keeps the count of an open level a small integer. No runtime holds a value with more items.
export const maxCount = 0x3fff_ffff;

/** How many items follow the head of an array, a map or a tag; -1 if a break ends them. */
export const countOf = (major: Major, argument: number): number =>
  major === Major.Tag ? 1 : major === Major.Map && argument > 0 ? argument * 2 : argument;

/** Checks an array or a map of `count` items, keys and values both counted, in an item that has `total`. */
export function checkCount(
  reader: Faults,
  major: Major,
  count: number,
  total: number,
  most = maxCount,
): void {
  const { maxArrayLength, maxMapSize, maxItems } = reader.config;
  if (major === Major.Array && count > maxArrayLength) reader.failLimit('maxArrayLength');
  if (major === Major.Map && count > maxMapSize * 2) reader.failLimit('maxMapSize');
  if (total > maxItems || count > most) reader.failLimit('maxItems');
}

export function checkSize(reader: Faults, size: number): void {
  if (size > reader.config.maxStringSize) reader.failLimit('maxStringSize');
}

/** Checks the head of a chunk, inside a string of the major type `outer`. */
export function checkChunk(reader: Faults, outer: Major, major: Major, length: number): void {
  if (major !== outer || length < 0) reader.fail(MalformedError, 'bad-chunk', 'bad string chunk');
}
