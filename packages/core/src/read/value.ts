import { isFullBuild } from '../build.js';
import { InvalidError, TypeMismatchError, UnacceptableItemError } from '../errors.js';
import { isFloat, Major } from '../major.js';
import { Float, Simple, Tagged } from '../values.js';
import { readArray } from './array.js';
import { finishMap } from './map.js';
import { Cost } from './memory.js';
import { deepLevel } from './prepared.js';
import { fillMap, readQuickly } from './quick.js';
import type { Reader, ReadItem } from './reader.js';

export const readValue: ReadItem = isFullBuild
  ? (reader) => (reader.isQuick && reader.depth < deepLevel ? readQuickly(reader) : readAny(reader))
  : readAny;

export function readAny(reader: Reader): unknown {
  const initial = reader.peek();
  const { config } = reader;
  switch (initial >> 5) {
    case Major.Unsigned:
    case Major.Negative:
      if ((initial & 31) > 25) reader.charge(Cost.Number * 2);
      return reader.integer();
    case Major.Bytes:
      return config.read.bytes ? config.read.bytes(reader) : reader.bytes();
    case Major.Text:
      return reader.text();
    case Major.Array:
      return readArray(reader);
    case Major.Map:
      return config.read.map ? config.read.map(reader) : readPlainMap(reader);
    case Major.Tag:
      return readTagged(reader);
  }
  if (isFloat(initial)) {
    reader.charge(config.floats === 'boxed' ? Cost.Box : Cost.Number);
    if (config.floats === 'boxed') return new Float(reader.float());
    return config.read.float ? config.read.float(reader) : reader.float();
  }
  const simple = reader.head();
  const entry = config.simples.length && config.simples[simple];
  const isStandard = simple >> 2 === 5;
  if (!isStandard) reader.charge(Cost.Box);
  if (!entry) return isStandard ? standardSimples[simple & 3] : new Simple(simple);
  if (!entry.read) reader.fail(UnacceptableItemError, 'refused-simple', `simple value ${simple} is refused`);
  return entry.read(reader);
}

const standardSimples = [false, true, null, undefined];

export function readPlainMap(reader: Reader, asMap?: boolean): object {
  const count = reader.map();
  const { maps, read } = reader.config;
  if (isFullBuild && reader.isQuick && !asMap && reader.depth < deepLevel) return fillMap(reader, count);
  const next = isFullBuild && reader.depth >= deepLevel ? readAny : readValue;
  return finishMap(reader, next, next, count, read, asMap || maps === 'map' ? undefined : {});
}

export function readTagged(reader: Reader): unknown {
  const tag = reader.tag();
  const { tags, unknownTags, read } = reader.config;
  const entry = tags.get(tag);
  reader.charge(entry ? Cost.Instance : Cost.Box);
  if (!entry && unknownTags === 'refuse')
    reader.fail(UnacceptableItemError, 'refused-tag', `tag ${tag} is refused`);
  try {
    if (entry || unknownTags === 'unwrap') return reader.content(tag, entry?.read ?? read.value ?? readValue);
    const tagged: { value: unknown } = new Tagged(tag, undefined);
    read.open?.(tagged, reader);
    tagged.value = reader.content(tag, readValue);
    return tagged;
  } catch (cause) {
    if (!entry?.read || !(cause instanceof TypeMismatchError) || Object.hasOwn(cause, 'path')) throw cause;
    throw new InvalidError(`tag ${tag}: ${cause.message}`, { code: 'tag-content', cause });
  }
}
