import type { Reader } from './reader.js';
import { readValue } from './value.js';

export function readArray(reader: Reader): unknown[] {
  const count = reader.array();
  // Every claimed item needs a byte, so all that is allocated ahead stays within the input's size.
  const isBacked = count > 0 && reader.items <= reader.wordLimit && reader.offset < reader.wordLimit;
  const { floats, read } = reader.config;
  // Without `new` there is no allocation site, which V8 might move to the old generation for good.
  const array =
    isBacked && isFloat(reader.peek()) && floats === 'number' && !read.float
      ? readFloats(reader, count)
      : readElements(reader, Array(isBacked ? count : 0), 0, count);
  reader.leave();
  return array;
}

function readElements(reader: Reader, array: unknown[], index: number, count: number): unknown[] {
  try {
    for (; reader.more(count, index); index++) array[index] = readValue(reader);
  } catch (error) {
    throw reader.under(index, error);
  }
  return array;
}

/** With an allocation and a store of their own, numbers stay unboxed. */
function readFloats(reader: Reader, count: number): unknown[] {
  const floats = new Array(count);
  let index = 0;
  try {
    for (; index < count; index++) {
      const initial = reader.peek();
      if (isFloat(initial)) floats[index] = reader.float();
      else if (initial < 0x1b) floats[index] = reader.head();
      else break;
    }
  } catch (error) {
    throw reader.under(index, error);
  }
  return index < count ? readElements(reader, floats.slice(), index, count) : floats;
}

export const isFloat = (initial: number): boolean => initial > 0xf8 && initial < 0xfc;
