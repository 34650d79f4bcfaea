import { compareBytes } from '../compare-bytes.js';
import { Major } from '../major.js';
import { isObject } from '../options.js';
import { own } from '../own.js';
import { Float } from '../values.js';
import { writeValue } from './value.js';
import type { Writer } from './writer.js';

type Spelling = [index: number, bytes: Uint8Array, sorted: Uint8Array | undefined];

/**
 * The index of a value that a reader would take for a repeat of another: they encode alike, are equal
 * numbers, or differ only in the order of a map's entries. Each lies in the output between two `bounds`.
 */
export function findRepeat(
  writer: Writer,
  values: readonly unknown[],
  bounds: readonly number[],
): number | undefined {
  const { config, output } = writer;
  const writeSorted = (value: unknown) => {
    writer.sorter ??= new (writer.constructor as typeof Writer)({
      ...config,
      write: own({ ...config.write, compareKeys: compareBytes }),
    });
    writer.sorter.item(value, writeValue, true);
    return writer.sorter.finish();
  };
  const spellings = values.map((value, index): Spelling => {
    const isNumber = value instanceof Float && config.floats === 'number';
    return [
      index,
      isNumber ? writeSorted(value.value + 0) : output.subarray(bounds[index * 2], bounds[index * 2 + 1]),
      undefined,
    ];
  });
  // Only a container that is as long as another is written again, with its maps sorted.
  const sortedOf = (spelling: Spelling) => {
    const [index, bytes] = spelling;
    if (
      bytes[0] >> 5 < Major.Array ||
      bytes[0] >> 5 > Major.Tag ||
      config.write.compareKeys ||
      config.write.item
    )
      return bytes;
    spelling[2] ??= writeSorted(values[index]);
    return spelling[2];
  };
  // An `item` hook may spell a value by what came before it, and a `bytes` hook may read bytes as text.
  // Only a reader can compare them then.
  if (config.write.item || (config.read.bytes && values.some(isObject))) writer.verify();
  const compare = (a: Spelling, b: Spelling) =>
    a[1].length - b[1].length || compareBytes(sortedOf(a), sortedOf(b));
  return spellings.sort(compare).find((spelling, at) => at && !compare(spellings[at - 1], spelling))?.[0];
}
