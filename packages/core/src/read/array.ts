import type { ReadHooks } from '../extension.js';
import { Initial, isFloat } from '../major.js';
import { Cost } from './memory.js';
import type { Reader } from './reader.js';
import { readValue } from './value.js';

export function readArray(reader: Reader): unknown[] {
  const count = reader.array();
  // Every claimed item needs a byte, so all that is allocated ahead stays within the input's size.
  const isBacked = count > 0 && reader.items <= reader.wordLimit && reader.offset < reader.wordLimit;
  const { floats, read } = reader.config;
  // Without `new` there is no allocation site, which V8 might move to the old generation for good.
  const hooks = reader.containerHooks;
  const array = hooks
    ? readWithHooks(reader, count, hooks)
    : isBacked && isFloat(reader.peek()) && floats === 'number' && !read.float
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

function readWithHooks(reader: Reader, count: number, hooks: ReadHooks): unknown[] {
  const array: unknown[] = [];
  reader.charge(Cost.Instance);
  hooks.open?.(array, reader);
  try {
    while (reader.more(count, array.length)) {
      const value = readValue(reader);
      array.push(hooks.entry ? hooks.entry(value, array.length, array, reader) : value);
    }
  } catch (error) {
    throw reader.under(array.length, error);
  }
  return array;
}

/** With an allocation and a store of their own, numbers stay unboxed. */
function readFloats(reader: Reader, count: number): unknown[] {
  const floats = new Array(count);
  const isUnchecked = !reader.config.read.checkFloat;
  let index = 0;
  try {
    for (; index < count; index++) {
      if (isUnchecked) index = readWideFloats(reader, floats, index, count);
      if (index === count) break;
      const initial = reader.peek();
      if (isFloat(initial)) floats[index] = reader.float();
      else if (initial < 0x1b) floats[index] = reader.head();
      else break;
    }
  } catch (error) {
    throw reader.under(index, error);
  }
  if (index === count) return floats;
  reader.charge(index * Cost.Number);
  return readElements(reader, floats.slice(), index, count);
}

/** Reads single and double floats that lie well inside the input, and says where it stopped. */
function readWideFloats(reader: Reader, floats: unknown[], index: number, count: number): number {
  const { view, wordLimit } = reader;
  let at = reader.offset;
  for (; index < count && at + 9 <= wordLimit; index++) {
    const initial = view.getUint8(at);
    if (initial === Initial.Float64) floats[index] = view.getFloat64(at + 1);
    else if (initial === Initial.Float32) floats[index] = view.getFloat32(at + 1);
    else break;
    reader.start = at;
    at += initial === Initial.Float64 ? 9 : 5;
  }
  reader.offset = at;
  return index;
}
