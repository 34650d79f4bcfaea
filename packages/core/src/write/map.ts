import { failDuplicate, writeEntries } from './keys.js';
import { writeValue } from './value.js';
import type { Writer } from './writer.js';

export function writeMap(map: Map<unknown, unknown>, writer: Writer): void {
  if (!writer.hasPlainKeys) {
    const values = [...map.values()];
    return writeEntries(writer, [...map.keys()], (index) => writeValue(values[index], writer), map);
  }
  const start = writer.offset;
  const written: [key: unknown, start: number, end: number][] = [];
  // Distinct strings and numbers encode distinctly. Other keys can collide, as 1n does with 1.
  let canCollide = false;
  writer.enter(map);
  writer.byte(0xa0);
  for (const [key, value] of map) {
    try {
      const keyStart = writer.offset;
      writeValue(key, writer);
      written.push([key, keyStart, writer.offset]);
      canCollide ||= typeof key !== 'number' && typeof key !== 'string';
      writeValue(value, writer);
    } catch (error) {
      throw writer.under(key, error);
    }
  }
  if (canCollide && written.length > 1) {
    const output = writer.output;
    // A sort has to compare equal keys with each other. No item is the start of another.
    written.sort(([key, at, end], [, other]) => {
      while (output[at] === output[other++]) if (++at === end) failDuplicate(writer, key);
      return output[at] - output[other - 1];
    });
  }
  writer.patchHead(start, 1, 5, written.length);
  writer.leave();
}
