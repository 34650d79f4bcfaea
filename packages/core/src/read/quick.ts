// The full build's way through common items. It is fast because a head stays in local variables, and the
// hooks and limits were looked up when the reader was made. Whatever is rare or wrong goes to `readAny`.
// Flags are compared with `true` and `false`, which takes one instruction where a test for truth takes many.
import { Initial, isFloat, Major } from '../major.js';
import { Tagged } from '../values.js';
import { readByteKeyed } from './byte-keyed.js';
import { readFloats } from './floats.js';
import { copyOf, viewOf } from './input.js';
import { readLabelled } from './labelled.js';
import { finishMap } from './map.js';
import { Cost } from './memory.js';
import { deepLevel, largeCount } from './prepared.js';
import type { Reader } from './reader.js';
import { readRecord } from './record.js';
import { decodeText } from './text-window.js';
import { readAny, readTagged } from './value.js';

export function readQuickly(reader: Reader): unknown {
  const { view, length, offset: start } = reader;
  if (start >= length) return readAny(reader);
  const initial = view.getUint8(start);
  const major = initial >> 5;
  let argument = initial & 31;
  let at = start + 1;
  reader.start = start;
  if (major === Major.Simple) {
    if (initial >= Initial.False && initial <= Initial.Null && reader.hasPlainSimples === true) {
      reader.offset = at;
      return initial === Initial.Null ? null : initial === Initial.True;
    }
    if (initial !== Initial.Float64 || at + 8 > length || reader.hasPlainFloats === false)
      return readAny(reader);
    reader.offset = at + 8;
    reader.charge(Cost.Number);
    return view.getFloat64(at);
  }
  if (argument >= 24) {
    if (argument === 24 && at < length && reader.checksHeads === false) argument = view.getUint8(at++);
    else if (argument === 25 && at + 2 <= length && reader.checksHeads === false) {
      argument = view.getUint16(at);
      at += 2;
    } else if (major <= Major.Negative) {
      const end = at + (argument === 26 ? 4 : 8);
      if (argument >> 1 !== 13 || end > length || reader.checksHeads === true) return readAny(reader);
      const high = argument === 26 ? 0 : view.getInt32(at);
      if (high >>> 20) return readAny(reader);
      reader.offset = end;
      reader.charge(Cost.Number * 2);
      const low = view.getInt32(end - 4);
      if (high === 0 && low >= 0) return major === Major.Unsigned ? low : ~low;
      return major === Major.Unsigned ? high * 2 ** 32 + (low >>> 0) : -1 - high * 2 ** 32 - (low >>> 0);
    } else {
      const wide = reader.head();
      if (wide > largeCount) return readAgain(reader, start);
      argument = wide | 0;
      at = reader.offset;
    }
  }
  reader.offset = at;
  switch (major) {
    case Major.Unsigned:
      return argument;
    case Major.Negative:
      return ~argument;
    case Major.Bytes:
      if (argument < 0 || argument > length - at || argument > reader.quickBytes)
        return readAgain(reader, start);
      reader.offset = at + argument;
      reader.charge(Cost.Bytes + (reader.makesViews === true ? 0 : argument));
      return reader.makesViews === true ? viewOf(reader, at, argument) : copyOf(reader, at, argument);
    case Major.Text: {
      if (argument < 0 || argument > length - at || argument > reader.quickText)
        return readAgain(reader, start);
      reader.offset = at + argument;
      reader.charge(Cost.String + argument * 2);
      const text = decodeText(reader, at, at + argument);
      if (text === undefined) return readAgain(reader, start);
      reader.checkText?.(text, reader);
      return text;
    }
    case Major.Tag:
      if (isUnclaimed(reader, argument)) return readUnclaimed(reader, argument);
      reader.offset = start;
      return readTagged(reader);
    case Major.Map:
      if (reader.mapHook === undefined) break;
      reader.offset = start;
      return reader.mapHook(reader);
  }

  const isMap = major === Major.Map;
  const items = reader.items + (isMap ? argument * 2 : argument);
  if (
    argument < 0 ||
    argument > reader.quickCount ||
    items > reader.quickItems ||
    reader.depth >= reader.quickDepth
  ) {
    if (reader.depth >= deepLevel) return readAgain(reader, start);
    reader.enter();
    reader.claim(argument, isMap);
  } else {
    reader.depth++;
    reader.items = items;
  }
  reader.charge(Cost.Container + Cost.Slot * (argument < 0 ? 9 : Math.min(argument, length - at)));
  if (isMap) return fillMap(reader, argument);
  if (argument === 0) {
    reader.depth--;
    return [];
  }
  // Every claimed item needs a byte, so all that is allocated ahead stays within the input's size.
  if (argument < 0 || items > length || at >= length) return growArray(reader, argument);
  const floats = isFloat(view.getUint8(at)) ? readFloats(reader, argument) : undefined;
  if (floats !== undefined) return floats;
  const array = new Array(argument);
  const longest = reader.checksHeads === true ? 23 : 25;
  let index = 0;
  try {
    for (; index < argument; index++) {
      at = reader.offset;
      const info = at + 3 <= length ? view.getUint8(at) : Initial.Break;
      // Short unsigned integers are read right here, which spares each a call.
      if (info <= longest) {
        reader.start = at;
        reader.offset = at + (info < 24 ? 1 : info - 22);
        array[index] = info < 24 ? info : info === 24 ? view.getUint8(at + 1) : view.getUint16(at + 1);
      } else array[index] = readQuickly(reader);
    }
  } catch (error) {
    throw reader.under(index, error);
  }
  reader.depth--;
  return array;
}

/** Opens an array or a map whose head is one byte and far from any limit, and gives its size, or else -1. */
export function openShort(reader: Reader, major: number): number {
  const { offset, length } = reader;
  const count = offset < length ? reader.view.getUint8(offset) ^ (major << 5) : 24;
  const items = reader.items + (major === Major.Map ? count * 2 : count);
  if (
    count > 23 ||
    count > reader.quickCount ||
    items > reader.quickItems ||
    reader.depth >= reader.quickDepth
  )
    return -1;
  reader.start = offset;
  reader.offset = offset + 1;
  reader.major = major;
  reader.info = count;
  reader.depth++;
  reader.items = items;
  reader.charge(Cost.Container + Cost.Slot * Math.min(count, length - offset - 1));
  return count;
}

function growArray(reader: Reader, count: number): unknown[] {
  const array = [];
  try {
    while (reader.more(count, array.length)) array.push(readQuickly(reader));
  } catch (error) {
    throw reader.under(array.length, error);
  }
  reader.depth--;
  return array;
}

/** Reads the entries of an open map, and leaves it. */
export function fillMap(reader: Reader, count: number): object {
  const { offset } = reader;
  const major = count !== 0 && offset < reader.length ? reader.view.getUint8(offset) >> 5 : Major.Text;
  if (major <= Major.Negative) return readLabelled(reader, count);
  if (major === Major.Bytes && reader.quickBytes >= 0) return readByteKeyed(reader, count);
  if (reader.makesObjects === true) return readRecord(reader, count);
  return finishMap(reader, readQuickly, readQuickly, count);
}

const isUnclaimed = ({ keepsTags, config: { tags } }: Reader, tag: number) =>
  keepsTags === true && (tags.size === 0 || !tags.has(tag));

function readUnclaimed(reader: Reader, tag: number): unknown {
  reader.charge(Cost.Box);
  reader.enter();
  const tagged = new Tagged(tag, readQuickly(reader));
  reader.depth--;
  return tagged;
}

function readAgain(reader: Reader, start: number): unknown {
  reader.offset = start;
  return readAny(reader);
}
