import { compareBytes } from '../compare-bytes.js';
import { Initial, Major } from '../major.js';
import { own } from '../own.js';
import { Float } from '../values.js';
import type { Writer } from './writer.js';

type Spelling = [index: number, bytes: Uint8Array];

const compare = ([, a]: Spelling, [, b]: Spelling) => a.length - b.length || compareBytes(a, b);
const repeatIn = (spellings: Spelling[]) =>
  spellings.sort(compare).find((spelling, at) => at && !compare(spellings[at - 1], spelling))?.[0];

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
  const spellings = values.map(
    (_, index): Spelling => [index, output.subarray(bounds[index * 2], bounds[index * 2 + 1])],
  );
  const repeat = repeatIn(spellings);
  if (repeat !== undefined) return repeat;
  if (config.floats === 'number' && spellings.some(([, bytes]) => bytes[0] >= Initial.Float16)) {
    const numbers = new Set();
    for (const [index] of spellings) {
      const value = values[index];
      const isNumber = value instanceof Float || typeof value === 'number' || typeof value === 'bigint';
      if (isNumber && Number.isSafeInteger(Number(value)) && numbers.size === numbers.add(Number(value)).size)
        return index;
    }
  }
  // Only a container as long as another, with a byte that could start a map, is written again in sorted order.
  const suspects = spellings.filter(
    ([, bytes], at) =>
      !config.write.compareKeys &&
      bytes[0] >> 5 >= Major.Array &&
      [-1, 1].some((step) => spellings[at + step]?.[1].length === bytes.length) &&
      bytes.some((byte) => byte >> 5 === Major.Map),
  );
  if (suspects.length < 2) return;
  writer.sorter ??= new (writer.constructor as typeof Writer)({
    ...config,
    write: own({ ...config.write, compareKeys: compareBytes }),
  });
  const { sorter } = writer;
  return repeatIn(
    suspects.map(([index]) => {
      sorter.item(values[index], (value) => sorter.value(value));
      return [index, sorter.finish()];
    }),
  );
}
