import { isFullBuild } from '../build.js';
import { putFloat, putHead } from './numbers.js';
import { writeQuickly } from './quick.js';
import { writeValue } from './value.js';
import type { Writer } from './writer.js';

const batchSize = 256;

export function writeArray(array: unknown[], writer: Writer): void {
  const length = array.length;
  writer.array(length, array);
  let index = isFullBuild && length && typeof array[0] === 'number' ? writeNumbers(array, length, writer) : 0;
  try {
    for (; index < length; index++) (isFullBuild ? writeQuickly : writeValue)(array[index], writer);
  } catch (error) {
    throw writer.under(index, error);
  }
  writer.leave();
}

/** Writes the leading numbers, and says how many. */
function writeNumbers(array: unknown[], length: number, writer: Writer): number {
  if (writer.testsPrimitives || writer.valueHook) return 0;
  const { float, checkFloat } = writer.config.write;
  let index = 0;
  try {
    for (; index < length; index++) {
      // A batch would stop at once at a float that a hook wants.
      if (!(float || checkFloat) || Number.isInteger(array[index]))
        index = writeBatch(array, index, Math.min(length, index + batchSize), writer);
      if (index === length) break;
      const value = array[index];
      if (typeof value !== 'number') break;
      writer.number(value);
    }
  } catch (error) {
    throw writer.under(index, error);
  }
  return index;
}

/**
 * Writes numbers below 2^31 that no hook wants, and says where it stopped. Fast because the position and
 * the room are looked up once, and floats are written right here: passing one to a function boxes it.
 */
function writeBatch(array: unknown[], index: number, end: number, writer: Writer): number {
  const hooks = writer.config.write;
  const hasPlainFloats = !hooks.float && !hooks.checkFloat;
  writer.reserve((end - index) * 9);
  const view = writer.view;
  let at = writer.offset;
  for (; index < end; index++) {
    const value = array[index];
    if (typeof value !== 'number') break;
    const whole = value | 0;
    if (whole === value && (whole !== 0 || 1 / value > 0)) {
      at = putHead(view, at, whole < 0 ? 0x20 : 0, whole < 0 ? ~whole : whole);
    } else if (!(hasPlainFloats && Math.abs(value) < 2 ** 31)) {
      break;
    } else if (Math.fround(value) !== value) {
      view.setUint8(at, 0xfb);
      view.setFloat64(at + 1, value);
      at += 9;
    } else {
      view.setUint8(at, 0xfa);
      view.setFloat32(at + 1, value);
      // A half float has none of the last 13 bits.
      at = view.getInt32(at + 1) & 0x1fff ? at + 5 : putFloat(view, at, value, 16);
    }
  }
  writer.offset = at;
  return index;
}
