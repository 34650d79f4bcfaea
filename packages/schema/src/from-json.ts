import type { Reader, ReadItem } from '@cborkit/core';

/**
 * JSON has no bytes, tags or integer keys. While `@cborkit/json` feeds a schema, it sets these
 * conversions in `reader.context`, for use where an item would otherwise not fit.
 */
interface FromJson {
  bytes(reader: Reader): Uint8Array;
  integer(reader: Reader): number | bigint;
  content(reader: Reader, tag: number | bigint, read: ReadItem): unknown;
}

export const fromJson = (reader: Reader) => reader.context.fromJson as FromJson | undefined;

/** The integer that text from JSON spells; any other value as it is. */
export const asJsonInteger = (reader: Reader, value: unknown): unknown =>
  typeof value === 'string' && fromJson(reader) && /^(0|-?[1-9]\d{0,14})$/.test(value)
    ? Number(value)
    : value;
