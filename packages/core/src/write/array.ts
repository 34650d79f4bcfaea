import { writeValue } from './value.js';
import type { Writer } from './writer.js';

export function writeArray(array: unknown[], writer: Writer): void {
  const length = array.length;
  writer.array(length, array);
  if (length && typeof array[0] === 'number' && !writer.testsPrimitives) {
    const index = writeNumbers(array, length, writer);
    if (index < length) writeElements(array, index, length, writer);
  } else if (length) {
    writeElements(array, 0, length, writer);
  }
  writer.leave();
}

function writeElements(array: unknown[], index: number, length: number, writer: Writer): void {
  try {
    for (; index < length; index++) writeValue(array[index], writer);
  } catch (error) {
    throw writer.under(index, error);
  }
}

/** Writes the leading numbers, and says how many. In a loop of their own, they are inlined and never boxed. */
function writeNumbers(array: unknown[], length: number, writer: Writer): number {
  let index = 0;
  try {
    for (; index < length; index++) {
      const value = array[index];
      if (typeof value !== 'number') break;
      writer.number(value);
    }
  } catch (error) {
    throw writer.under(index, error);
  }
  return index;
}
