import { writeValue } from './value.js';
import type { Writer } from './writer.js';

export function writeArray(array: unknown[], writer: Writer): void {
  const length = array.length;
  let index = 0;
  writer.array(length, array);
  try {
    for (; index < length; index++) {
      const value = array[index];
      // Handled here, a number is not boxed for the call.
      if (typeof value === 'number' && !writer.testsPrimitives) writer.number(value);
      else writeValue(value, writer);
    }
  } catch (error) {
    throw writer.under(index, error);
  }
  writer.leave();
}
