// The full build's way to write common values, in a codec whose hooks and mappings leave primitives alone.
// It is fast because that was found out when the writer was made. Everything else goes to `writeValue`.
import { Initial, Major } from '../major.js';
import { writeArray } from './array.js';
import { putHead } from './numbers.js';
import { writeText } from './quick-text.js';
import { writeRecord } from './record.js';
import { writeValue } from './value.js';
import type { Writer } from './writer.js';

export function writeQuickly(value: unknown, writer: Writer): void {
  if (writer.isQuick === false) writeValue(value, writer);
  else if (typeof value === 'string') writeText(value, Major.Text, writer);
  else if (typeof value === 'number') {
    if ((value | 0) === value && (value !== 0 || 1 / value > 0)) {
      writer.reserve(9);
      const whole = value | 0;
      writer.offset = putHead(
        writer.view,
        writer.offset,
        (whole >> 31) & (Major.Negative << 5),
        whole ^ (whole >> 31),
      );
    } else writer.number(value);
  } else if (value === null) writer.byte(Initial.Null);
  else if (typeof value === 'boolean') writer.byte(value ? Initial.True : Initial.False);
  else if (typeof value !== 'object' || writer.testsPlain === true) writeValue(value, writer);
  else if (Array.isArray(value)) {
    if (value.constructor === Array) writeArray(value, writer);
    else writeValue(value, writer);
  } else {
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype && writer.writesRecords === true)
      writeRecord(value as Record<string, unknown>, Object.keys(value), writer);
    else if (prototype === Object.prototype && writer.config.write.object !== undefined)
      writer.config.write.object(value as Record<string, unknown>, writer);
    else if (prototype === Uint8Array.prototype && writer.hasPlainBytes === true && ArrayBuffer.isView(value))
      writer.plainBytes(value as Uint8Array);
    else writeValue(value, writer);
  }
}
