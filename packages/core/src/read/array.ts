import { isFullBuild } from '../build.js';
import { Initial } from '../major.js';
import type { Reader } from './reader.js';
import { readValue } from './value.js';

export function readArray(reader: Reader): unknown[] {
  const count = reader.array();
  const hooks = isFullBuild ? reader.containerHooks : reader.config.read;
  // Every claimed item needs a byte, so all that is allocated ahead stays within the input's size.
  const isBacked = isFullBuild && count > 0 && !hooks && reader.items <= reader.wordLimit;
  if (isBacked) {
    const floats = readFloats(reader, count);
    if (floats) return floats;
  }
  const array = isFullBuild && isBacked ? new Array(count) : [];
  let index = 0;
  hooks?.open?.(array, reader);
  try {
    for (; reader.more(count, index); index++) {
      const value = readValue(reader);
      array[index] = hooks?.entry ? hooks.entry(value, index, array, reader) : value;
    }
  } catch (error) {
    throw reader.under(index, error);
  }
  reader.leave();
  return array;
}

/** Reads an array of nothing but wide floats. With an allocation and a store of their own, they stay unboxed. */
function readFloats(reader: Reader, count: number): number[] | undefined {
  const { view, wordLimit, config } = reader;
  let at = reader.offset;
  if (at >= wordLimit || view.getUint8(at) >> 1 !== Initial.Float32 >> 1) return;
  if (config.floats === 'boxed' || config.read.float || config.read.checkFloat) return;
  const floats = new Array(count);
  for (let index = 0; index < count; index++) {
    const initial = at + 9 <= wordLimit ? view.getUint8(at) : 0;
    if (initial >> 1 !== Initial.Float32 >> 1) return;
    floats[index] = initial & 1 ? view.getFloat64(at + 1) : view.getFloat32(at + 1);
    at += initial & 1 ? 9 : 5;
  }
  reader.offset = at;
  reader.leave();
  return floats;
}
