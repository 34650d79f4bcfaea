import { isPlain } from '../runtime.js';
import { isDictionary, maxRecordKeys, writeDictionary } from './dictionary.js';
import type { KnownKey } from './known-keys.js';
import { writeUnmapped, writeValue } from './value.js';
import type { Writer } from './writer.js';

/** Writes a plain object as a record or a dictionary, by what its place has held before. */
export function writeObject(object: Record<string, unknown>, writer: Writer): void {
  const place = writer.knownKeys.current;
  // One dictionary makes V8 slow a `for...in` loop down for good, so an object in a new place is sized up.
  if (!place.holdsRecords) {
    const names = Object.keys(object);
    if (isDictionary(names) && isPlain(Object.getPrototypeOf(object)))
      return writeDictionary(object, names, writer);
    place.holdsRecords = names.length > 0;
  }
  writeRecord(object, writer);
}

/**
 * Fast because `for...in` loads properties straight from the object's layout, and each name is
 * predicted from the one before it and copied in words. The head is filled in afterwards.
 */
function writeRecord(object: Record<string, unknown>, writer: Writer): void {
  const start = writer.offset;
  const omitsUndefined = writer.config.undefinedProperties === 'omit';
  const keys = writer.knownKeys;
  const outer = keys.current;
  let previous: KnownKey | undefined;
  let known = outer.inner;
  let count = 0;
  let isInheriting = false;
  writer.enter(object);
  writer.byte(0xa0);
  for (const name in object) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: engines make this form free inside for...in
    if (!Object.prototype.hasOwnProperty.call(object, name)) {
      isInheriting = true;
      break;
    }
    try {
      const value = object[name];
      if (value === undefined && omitsUndefined) continue;
      if (known === undefined || known.name !== name) {
        // After an unknown name, the object is taken for a dictionary.
        known = count < maxRecordKeys && (previous || !count) ? keys.find(name, known, writer) : undefined;
        if (previous) previous.next = known;
        else if (!count) outer.inner = known;
      }
      previous = known;
      if (known === undefined) writer.plainText(name);
      else {
        writer.reserve(known.size + 8);
        const { view, offset } = writer;
        const { octets } = known;
        for (let index = 0; index < octets.length; index++)
          view.setFloat64(offset + index * 8, octets[index], true);
        writer.offset = offset + known.size;
        if (typeof value === 'object') keys.current = known;
        known = known.next;
      }
      count++;
      writeValue(value, writer);
    } catch (error) {
      throw writer.under(name, error);
    }
  }
  if (count < 24) writer.view.setUint8(start, 0xa0 | count);
  else writer.patchHead(start, 1, 5, count);
  if (count > maxRecordKeys) outer.holdsRecords = false;
  keys.current = outer;
  writer.leave();
  if ((isInheriting || !count) && !isPlain(Object.getPrototypeOf(object))) {
    // It only looked like a plain object, as an iterator does.
    writer.offset = start;
    writeUnmapped(object, writer);
  }
}
