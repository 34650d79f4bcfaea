import { Major } from '../major.js';
import { startsWithDigit } from '../runtime.js';
import { keepsUndefined } from './object.js';
import { writeQuickly } from './quick.js';
import type { Writer } from './writer.js';

/** A property name that was written before. */
export interface KnownKey {
  readonly name: string;
  /** The encoded name's length in bytes. */
  readonly size: number;
  /** The encoded name, eight bytes to a number. Valid UTF-8 never spells a NaN, whose bits could change. */
  readonly octets: number[];
  /** The name that last followed this one. */
  next: KnownKey | undefined;
  /** The first name of the object that was last written under this one. */
  inner: KnownKey | undefined;
}

export const noKey = (): KnownKey => ({ name: '', size: 0, octets: [], next: undefined, inner: undefined });

// An object with more properties is a dictionary, whose names are not worth remembering.
const maxRecordKeys = 128;
const maxKnownKeys = 4096;

/**
 * Fast because each name is predicted from the one before it, and copied in words. `for...in` would
 * be faster still, but only until it meets one odd object, which slows it down for good.
 */
export function writeRecord(object: Record<string, unknown>, names: string[], writer: Writer): void {
  const { length } = names;
  const { offset: start, place } = writer;
  const isRecord = length > 0 && length < maxRecordKeys && !startsWithDigit(names[0]);
  // One call fetches many values faster than asking for each by name.
  const values = isRecord && length > 3 ? valuesOf(object, names, writer) : undefined;
  let previous: KnownKey | undefined;
  let index = 0;
  let count = 0;
  writer.map(length, object);
  const room = writer.offset - start;
  try {
    for (; index < length; index++) {
      const name = names[index];
      const value = values === undefined ? object[name] : values[index];
      if (value === undefined && !keepsUndefined(object, name, writer)) continue;
      let known = previous !== undefined ? previous.next : isRecord ? place.inner : undefined;
      if (isRecord && (known === undefined || known.name !== name)) {
        known = writer.knownKeys.get(name) ?? learn(name, writer);
        if (previous !== undefined) previous.next = known;
        else place.inner = known;
      }
      previous = known;
      if (known === undefined) writer.plainText(name);
      else {
        writer.reserve(known.size + 8);
        const { view, offset } = writer;
        const { octets } = known;
        for (let at = 0; at < octets.length; at++) view.setFloat64(offset + at * 8, octets[at], true);
        writer.offset = offset + known.size;
        if (typeof value === 'object') writer.place = known;
      }
      writeQuickly(value, writer);
      count++;
    }
  } catch (error) {
    throw writer.under(names[index], error);
  }
  writer.place = place;
  if (count < length) writer.patchHead(start, room, Major.Map, count);
  writer.leave();
}

/** The values in the order of `names`, unless a getter has deleted one. */
function valuesOf(object: Record<string, unknown>, names: string[], writer: Writer): unknown[] | undefined {
  try {
    const values = Object.values(object);
    return values.length === names.length ? values : undefined;
  } catch (error) {
    // The getter that threw is looked for, to name it in the path.
    for (const name of names) {
      try {
        object[name];
      } catch {
        throw writer.under(name, error);
      }
    }
    throw error;
  }
}

// A full cache stops learning, and starts afresh only after many misses: dictionaries cannot thrash it.
function learn(name: string, writer: Writer): KnownKey | undefined {
  if (++writer.misses > maxKnownKeys * 32) {
    writer.misses = 0;
    for (const old of writer.knownKeys.values()) old.next = old.inner = undefined;
    writer.knownKeys.clear();
  }
  if (writer.misses > maxKnownKeys || name.length > 64) return;
  const start = writer.offset;
  const octets = [];
  writer.plainText(name);
  writer.view.setFloat64(writer.offset, 0);
  for (let at = start; at < writer.offset; at += 8) octets.push(writer.view.getFloat64(at, true));
  const known = { name, size: writer.offset - start, octets, next: undefined, inner: undefined };
  writer.offset = start;
  writer.knownKeys.set(name, known);
  return known;
}
