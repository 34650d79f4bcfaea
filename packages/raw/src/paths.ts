import {
  ConfigError,
  checkOptions,
  createDecoder,
  decoderFor,
  type ItemDecoder,
  type Reader,
  readEntries,
  Tagged,
  TypeMismatchError,
} from '@cborkit/core';
import { isContainerKind, tagOf } from './kind.js';
import { isPathKey, isSameKey, type PathKey } from './lookup.js';
import { readRaw, readRawValue } from './raw.js';

/** In a path of `keepRaw`, stands for every index or key. */
export const anyKey: unique symbol = /* @__PURE__ */ Symbol.for('cborkit.anyKey');

type Pattern = readonly (PathKey | typeof anyKey)[];

export interface KeepRawOptions {
  /** The items at these paths decode as `Raw`. */
  raw?: readonly Pattern[];
  /** The items at these paths decode as `RawValue`: a value with its bytes. */
  withValue?: readonly Pattern[];
}

interface Choice {
  readonly path: Pattern;
  readonly hasValue: boolean;
}

const isPatternList = (paths: unknown) =>
  Array.isArray(paths) &&
  paths.every((path) => Array.isArray(path) && path.every((key) => key === anyKey || isPathKey(key)));

const readAny = (reader: Reader) => reader.value();

/** A decoder like `codec`, except that the items at chosen paths keep their bytes. */
export function keepRaw(options: KeepRawOptions, codec: ItemDecoder = createDecoder()): ItemDecoder {
  checkOptions('keepRaw', options, { raw: isPatternList, withValue: isPatternList });
  if (!('extend' in codec)) {
    throw new ConfigError('keepRaw takes a codec; a schema has raw fields', { code: 'invalid-option' });
  }
  const choices = [
    ...(options.raw ?? []).map((path) => ({ path: [...path], hasValue: false })),
    ...(options.withValue ?? []).map((path) => ({ path: [...path], hasValue: true })),
  ];
  return Object.freeze(decoderFor(codec.config, (reader) => readChosen(reader, choices, 0)));
}

/** Reads the item that the first `level` keys of each choice lead to. */
function readChosen(reader: Reader, choices: Choice[], level: number): unknown {
  if (!choices.length) return reader.value();
  const here = choices.filter(({ path }) => path.length === level);
  if (!here.length) return readInside(reader, choices, level);
  if (!here.some(({ hasValue }) => hasValue)) return readRaw(reader);
  const deeper = choices.filter(({ path }) => path.length > level);
  return readRawValue(reader, () => readChosen(reader, deeper, level));
}

function readInside(reader: Reader, choices: Choice[], level: number): unknown {
  const readChild = (_: Reader, key: unknown) => {
    const matching = choices.filter(({ path }) => path[level] === anyKey || isSameKey(path[level], key));
    return readChosen(reader, matching, level + 1);
  };
  const major = reader.peek() >> 5;
  if (major === 6) return readTagged(reader, () => readInside(reader, choices, level));
  if (major === 5) {
    const map = readEntries(reader, readAny, readChild);
    const isObject = reader.config.maps === 'auto' && [...map.keys()].every((key) => typeof key === 'string');
    return isObject ? Object.fromEntries(map) : map;
  }
  if (major !== 4) return reader.value();
  const array: unknown[] = [];
  for (const count = reader.array(); reader.more(count, array.length); ) {
    try {
      array.push(readChild(reader, array.length));
    } catch (error) {
      throw reader.under(array.length, error);
    }
  }
  reader.leave();
  return array;
}

function readTagged(reader: Reader, readContent: () => unknown): unknown {
  const { tag: peeked, kind } = tagOf(reader.input, reader.offset);
  const { tags, unknownTags } = reader.config;
  if (peeked === undefined || (kind !== 'tag' && !isContainerKind(kind))) return reader.value();
  const entry = tags.get(peeked);
  if (!entry && unknownTags === 'refuse') return reader.value();
  const tag = reader.tag();
  if (entry?.read) {
    reader.fail(
      TypeMismatchError,
      'opaque-tag',
      `a raw path leads into tag ${tag}, which an extension reads`,
    );
  }
  const content = reader.content(tag, readContent);
  return entry || unknownTags === 'unwrap' ? content : new Tagged(tag, content);
}
