import { InvalidError, TypeMismatchError, UnacceptableItemError } from '../errors.js';
import { Initial, isFloat, Major } from '../major.js';
import { Float, Simple, Tagged } from '../values.js';
import { readArray } from './array.js';
import { readPlainMap } from './map.js';
import { Cost } from './memory.js';
import type { Reader } from './reader.js';

export function readValue(reader: Reader): unknown {
  const initial = reader.peek();
  switch (initial >> 5) {
    case Major.Unsigned:
    case Major.Negative:
      if (initial < 0x1a) return reader.head();
      if ((initial & 31) > 25) reader.charge(Cost.Number * 2);
      return reader.integer();
    case Major.Bytes: {
      const hooks = reader.config.read;
      return hooks.bytes ? hooks.bytes(reader) : reader.bytes();
    }
    case Major.Text:
      return reader.text();
    case Major.Array:
      return readArray(reader);
    case Major.Map: {
      const hooks = reader.config.read;
      return hooks.map ? hooks.map(reader) : readPlainMap(reader);
    }
    case Major.Tag:
      return readTagged(reader);
  }
  if (initial >> 2 === Initial.False >> 2 && reader.hasPlainSimples) {
    reader.start = reader.offset++;
    return standardSimples[initial & 3];
  }
  if (!isFloat(initial)) return readSimple(reader);
  const { floats, read } = reader.config;
  reader.charge(floats === 'boxed' || read.float ? Cost.Box : Cost.Number);
  if (floats === 'boxed') return new Float(reader.float());
  return read.float ? read.float(reader) : reader.float();
}

function readTagged(reader: Reader): unknown {
  const tag = reader.tag();
  const { tags, unknownTags } = reader.config;
  const entry = tags.get(tag);
  reader.charge(entry ? Cost.Instance : Cost.Box);
  if (!entry) {
    if (unknownTags === 'refuse') reader.fail(UnacceptableItemError, 'refused-tag', `tag ${tag} is refused`);
    const content = reader.content(tag, readValue);
    return unknownTags === 'keep' ? new Tagged(tag, content) : content;
  }
  try {
    return reader.content(tag, entry.read ?? readValue);
  } catch (cause) {
    if (!entry.read || !(cause instanceof TypeMismatchError) || Object.hasOwn(cause, 'path')) throw cause;
    throw new InvalidError(`tag ${tag}: ${cause.message}`, { code: 'tag-content', cause });
  }
}

const standardSimples = [false, true, null, undefined];

function readSimple(reader: Reader): unknown {
  const simple = reader.head();
  const entry = reader.config.simples[simple];
  if (!entry && simple >> 2 === 5) return standardSimples[simple & 3];
  if (simple >> 2 !== 5) reader.charge(Cost.Box);
  if (!entry) return new Simple(simple);
  if (!entry.read) reader.fail(UnacceptableItemError, 'refused-simple', `simple value ${simple} is refused`);
  return entry.read(reader);
}
