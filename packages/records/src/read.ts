import type { Reader } from '@cborkit/core';
import { Cost, defineOwn, seek } from '@cborkit/core/kit';
import { type Header, stateOf } from './structures.js';
import { definitions } from './tags.js';

/** Opens the array of a record's tag, and moves on to its values. */
export function openRecord(reader: Reader): Header {
  const header = stateOf(reader).headers.get(reader.offset) as Header;
  reader.array();
  seek(reader, header[1]);
  return header;
}

export function readRecord(reader: Reader, tag: number | bigint): unknown {
  const [{ names }, , count] = openRecord(reader);
  if (tag === definitions) {
    const value = reader.value();
    reader.leave();
    return value;
  }
  const object: Record<string, unknown> = {};
  reader.charge(count * Cost.Key);
  reader.config.read.open?.(object, reader);
  for (const name of names.slice(0, count)) {
    // After a huge index, V8 keeps indexes in a table. Otherwise a key of 999 would take 12 kB.
    if (name < ':') {
      object[2 ** 30] = 0;
      delete object[2 ** 30];
    }
    try {
      const value = reader.value();
      if (name in object) defineOwn(object, name, value);
      else object[name] = value;
    } catch (error) {
      throw reader.under(name, error);
    }
  }
  reader.leave();
  return object;
}
