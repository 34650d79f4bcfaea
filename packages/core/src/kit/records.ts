// For extensions that read and write some plain objects by themselves, and leave the rest to the core.
import { isFullBuild } from '../build.js';
import { finishMap } from '../read/map.js';
import { Cost } from '../read/memory.js';
import type { Reader, ReadItem } from '../read/reader.js';
import { decodeText } from '../read/text-window.js';
import { decodeUtf8 } from '../read/utf8.js';
import { readValue } from '../read/value.js';
import { writeObject } from '../write/object.js';
import type { Writer } from '../write/writer.js';

/** The text in a range of the input, or `undefined` if the codec refuses its bytes. It runs no hook and charges nothing. */
export const textAt: (reader: Reader, start: number, end: number) => string | undefined = isFullBuild
  ? decodeText
  : ({ input, config }, start, end) => decodeUtf8(input, start, end, config.invalidText === 'replace');

/**
 * Reads the rest of an open map, from the entry at `index`, for which `more` has been asked, and leaves it.
 * `object` holds the entries so far, under keys that are no integers. The last lies between the two offsets.
 */
export function finishRecord(
  reader: Reader,
  read: ReadItem,
  count: number,
  object: Record<string, unknown>,
  index: number,
  keyStart: number,
  keyEnd: number,
): object {
  if (!isFullBuild) reader.charge(index * Cost.Key);
  return finishMap(reader, readValue, read, count, undefined, object, index, true, keyStart, keyEnd);
}

/** Writes a plain object past the `object` hook, for a hook that has asked for its `Object.keys` already. */
export const writeProperties: (object: Record<string, unknown>, writer: Writer, names: string[]) => void =
  writeObject;
