import { InvalidError, TypeMismatchError, UnacceptableItemError } from '../errors.js';
import { Float, Simple, Tagged } from '../values.js';
import { isFloat, readArray } from './array.js';
import { readMap } from './map.js';
import type { Reader } from './reader.js';

export function readValue(reader: Reader): unknown {
  const initial = reader.peek();
  switch (initial >> 5) {
    case 0:
      return initial < 0x1b ? reader.head() : reader.integer();
    case 1:
      return reader.integer();
    case 2: {
      const hooks = reader.config.read;
      return hooks.bytes ? hooks.bytes(reader) : reader.bytes();
    }
    case 3:
      return reader.text();
    case 4:
      return readArray(reader);
    case 5:
      return readMap(reader);
    case 6:
      return readTagged(reader);
  }
  const config = reader.config;
  if (isFloat(initial)) {
    if (config.floats === 'boxed') return new Float(reader.float());
    return config.read.float ? config.read.float(reader) : reader.float();
  }
  if (initial >> 2 !== 0x3d || config.simples[initial & 31] !== undefined) return readSimple(reader);
  reader.start = reader.offset++;
  return standardSimples[initial & 3];
}

function readTagged(reader: Reader): unknown {
  const tag = reader.tag();
  const { tags, unknownTags } = reader.config;
  const entry = tags.get(tag);
  if (!entry) {
    if (unknownTags === 'refuse') reader.fail(UnacceptableItemError, 'refused-tag', `tag ${tag} is refused`);
    const content = reader.content(tag, readValue);
    return unknownTags === 'keep' ? new Tagged(tag, content) : content;
  }
  try {
    return reader.content(tag, entry.read ?? readValue);
  } catch (cause) {
    if (!entry.read || !(cause instanceof TypeMismatchError) || cause.path) throw cause;
    throw new InvalidError(`tag ${tag}: ${cause.message}`, { code: 'tag-content', cause });
  }
}

const standardSimples = [false, true, null, undefined];

function readSimple(reader: Reader): unknown {
  const simple = reader.head();
  const entry = reader.config.simples[simple];
  if (!entry) return new Simple(simple);
  if (!entry.read) reader.fail(UnacceptableItemError, 'refused-simple', `simple value ${simple} is refused`);
  return entry.read(reader);
}
