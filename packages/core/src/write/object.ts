import { isFullBuild } from '../build.js';
import { writeEntries } from './keys.js';
import { writeRecord } from './record.js';
import { writeValue } from './value.js';
import type { Writer } from './writer.js';

export function writeObject(
  object: Record<string, unknown>,
  writer: Writer,
  all = Object.keys(object),
): void {
  if (isFullBuild && writer.hasPlainKeys) return writeRecord(object, all, writer);
  const names: string[] = [];
  const values: unknown[] = [];
  for (const name of all) {
    try {
      const value = object[name];
      if (value !== undefined || keepsUndefined(object, name, writer)) {
        names.push(name);
        values.push(value);
      }
    } catch (error) {
      throw writer.under(name, error);
    }
  }
  writeEntries(writer, names, (index) => writeValue(values[index], writer), object);
}

/** Whether a property that reads as `undefined` is written. A getter may have deleted it. */
export const keepsUndefined = (object: object, name: string, writer: Writer): boolean =>
  writer.config.undefinedProperties === 'keep' && Object.hasOwn(object, name);
