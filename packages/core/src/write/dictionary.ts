import { startsWithDigit } from '../runtime.js';
import { writeValue } from './value.js';
import type { Writer } from './writer.js';

/** An object with more properties is a dictionary, whose names are not worth remembering. */
export const maxRecordKeys = 128;

/** Whether an object's names are data: many, or numbers, which `Object.keys` lists first. */
export const isDictionary = (names: string[]): boolean =>
  names.length > maxRecordKeys || startsWithDigit(names[0] ?? '');

/** Writes an object from the list of its names, predicting none of them. */
export function writeDictionary(object: Record<string, unknown>, names: string[], writer: Writer): void {
  const start = writer.offset;
  const omitsUndefined = writer.config.undefinedProperties === 'omit';
  const keys = writer.knownKeys;
  const outer = keys.current;
  let count = 0;
  writer.map(names.length, object);
  const room = writer.offset - start;
  keys.current = keys.anyKeyUnder(outer);
  for (const name of names) {
    try {
      const value = object[name];
      // A getter may have deleted the property.
      if (value === undefined && (omitsUndefined || !Object.hasOwn(object, name))) continue;
      writer.plainText(name);
      writeValue(value, writer);
      count++;
    } catch (error) {
      throw writer.under(name, error);
    }
  }
  writer.patchHead(start, room, 5, count);
  keys.current = outer;
  writer.leave();
}
