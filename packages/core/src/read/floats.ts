import { fromHalf } from '../float.js';
import { Initial, isFloat } from '../major.js';
import { Cost } from './memory.js';
import { readQuickly } from './quick.js';
import type { Reader } from './reader.js';

/**
 * Reads an array of floats and short integers, or reads nothing if it holds anything else. With an
 * allocation and a store of their own, the numbers stay unboxed.
 */
export function readFloats(reader: Reader, count: number): unknown[] | undefined {
  if (reader.hasPlainFloats === false) return readHookedFloats(reader, count);
  const { view, length } = reader;
  const floats = new Array(count);
  let at = reader.offset;
  let start = at;
  for (let index = 0; index < count; index++) {
    if (at + 9 > length) return;
    const initial = view.getUint8(at);
    let value: number;
    start = at;
    if (initial === Initial.Float64) {
      value = view.getFloat64(at + 1);
      at += 9;
    } else if (initial === Initial.Float32) {
      value = view.getFloat32(at + 1);
      at += 5;
    } else if (initial === Initial.Float16) {
      value = fromHalf(view.getUint16(at + 1));
      at += 3;
    } else {
      const info = initial & 31;
      if (initial >= 0x40 || info > (reader.checksHeads ? 23 : 25)) return;
      const argument = info < 24 ? info : info === 24 ? view.getUint8(at + 1) : view.getUint16(at + 1);
      value = initial >> 5 ? ~argument : argument;
      at += info < 24 ? 1 : info - 22;
    }
    floats[index] = value;
  }
  reader.start = start;
  reader.offset = at;
  reader.depth--;
  return floats;
}

/** Reads an array that starts with a float, under hooks for floats. They run once for each, so it cannot start again. */
function readHookedFloats(reader: Reader, count: number): unknown[] | undefined {
  const { floats: form, read } = reader.config;
  if (form === 'boxed') return;
  const hook = read.float;
  const floats = new Array(count);
  let mixed: unknown[] | undefined;
  let index = 0;
  try {
    for (; index < count; index++) {
      const value = !isFloat(reader.peek()) ? readQuickly(reader) : hook ? hook(reader) : reader.float();
      if (mixed === undefined && typeof value === 'number') floats[index] = value;
      else {
        // Storing anything else in `floats` would make the engine box the numbers of every later one.
        reader.charge(mixed ? Cost.Box : Cost.Box + index * Cost.Number);
        mixed ??= [...floats.slice(0, index)];
        mixed.push(value);
      }
    }
  } catch (error) {
    throw reader.under(index, error);
  }
  reader.depth--;
  return mixed ?? floats;
}
