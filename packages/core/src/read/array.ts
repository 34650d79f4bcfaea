import type { Reader } from './reader.js';
import { readValue } from './value.js';

export function readArray(reader: Reader): unknown[] {
  const count = reader.array();
  // Every claimed item needs a byte, so all that is allocated ahead stays within the input's size.
  const room = count > 0 && reader.items <= reader.wordLimit ? count : 0;
  let array: unknown[];
  let index = 0;
  try {
    if (room && isFloatNext(reader) && reader.config.floats === 'number' && !reader.config.read.float) {
      // An allocation and a store of their own let the engine keep these numbers unboxed.
      const floats = new Array(room);
      do floats[index] = reader.float();
      while (++index < count && isFloatNext(reader));
      array = index < count ? floats.slice() : floats;
    } else {
      array = new Array(room);
    }
    for (; reader.more(count, index); index++) array[index] = readValue(reader);
  } catch (error) {
    throw reader.under(index, error);
  }
  reader.leave();
  return array;
}

function isFloatNext(reader: Reader): boolean {
  const initial = reader.peek();
  return initial > 0xf8 && initial < 0xfc;
}
