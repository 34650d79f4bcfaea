import type { Reader } from './reader.js';
import { readValue } from './value.js';

export function readArray(reader: Reader): unknown[] {
  const count = reader.array();
  const hooks = reader.config.read;
  const array: unknown[] = [];
  let index = 0;
  hooks.open?.(array, reader);
  try {
    for (; reader.more(count, index); index++) {
      const value = readValue(reader);
      array.push(hooks.entry ? hooks.entry(value, index, array, reader) : value);
    }
  } catch (error) {
    throw reader.under(index, error);
  }
  reader.leave();
  return array;
}
