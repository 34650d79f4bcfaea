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
import { Cost, defineOwn, Major, nextMajor } from '@cborkit/core/kit';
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

/**
 * A decoder like `codec`, except that the items at chosen paths keep their bytes.
 *
 * @param options The paths of the items that decode as `Raw`, and of those that keep their value too.
 * @param codec A codec or a decoder. Default: the core with no extensions.
 * @example
 * keepRaw({ raw: [[0]] }).decode(Uint8Array.of(0x82, 0x18, 1, 2)); // [Raw of 0x18 0x01, 2]
 */
export function keepRaw(options: KeepRawOptions, codec: ItemDecoder = createDecoder()): ItemDecoder {
  const { raw = [], withValue = [] } = checkOptions('keepRaw', options, {
    raw: isPatternList,
    withValue: isPatternList,
  });
  if (!Object.hasOwn(Object(codec), 'extend')) {
    throw new ConfigError('keepRaw takes a codec; a schema has raw fields', { code: 'invalid-option' });
  }
  const choices = [
    ...raw.map((path) => ({ path: [...path], hasValue: false })),
    ...withValue.map((path) => ({ path: [...path], hasValue: true })),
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
  const major = nextMajor(reader);
  if (major === Major.Tag) return readTagged(reader, () => readInside(reader, choices, level));
  if (major === Major.Map) return readMap(reader, readChild);
  if (major !== Major.Array) return reader.value();
  const { entry } = reader.config.read;
  const array: unknown[] = [];
  const count = reader.array();
  while (reader.more(count, array.length)) {
    try {
      const value = readChild(reader, array.length);
      array.push(entry ? entry(value, array.length, array, reader) : value);
    } catch (error) {
      throw reader.under(array.length, error);
    }
  }
  reader.leave();
  return array;
}

function readMap(reader: Reader, readChild: (reader: Reader, key: unknown) => unknown): object {
  const { key: rename, entry } = reader.config.read;
  const map = readEntries(
    reader,
    () => (rename ? rename(reader.value(), reader) : reader.value()),
    readChild,
  );
  const keys = [...map.keys()];
  const isObject = reader.config.maps === 'auto' && keys.every((key) => typeof key === 'string');
  const container = isObject ? objectFor(keys as string[]) : map;
  for (const [key, read] of map) {
    const value = entry ? entry(read, key, container, reader) : read;
    if (isObject) defineOwn(container, key as string, value);
    else map.set(key, value);
  }
  return container;
}

function objectFor(keys: string[]): object {
  const object: Record<string, unknown> = {};
  if (keys.some((key) => /^\d/.test(key))) {
    // After a huge index, V8 keeps indexes in a table. Otherwise {"999": 0} would take 12 kB.
    object[2 ** 30] = 0;
    delete object[2 ** 30];
  }
  return object;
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
  reader.charge(Cost.Box);
  const content = reader.content(tag, readContent);
  return entry || unknownTags === 'unwrap' ? content : new Tagged(tag, content);
}
