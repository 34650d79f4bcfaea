import { type Config, ConfigError, type Reader, type ReadItem } from '@cborkit/core';
import { fromUtf8 } from '@cborkit/core/kit';
import { spelling } from '@cborkit/text-tags';
import { fromJson, providing, toJson } from '../facets.js';
import { encodings, restorer } from './restorer.js';

/** The configurations for the four steps between a codec's values and JSON. */
export interface Dialect {
  /** The tag from 21 to 23 whose encoding spells bytes that no such tag encloses. */
  readonly bytesTag: number;
  /** Reads a key that the codec has written as bytes. */
  readonly bytesAsText: ReadItem | undefined;
  /** For writing a value that is about to be printed, leniently and strictly. */
  readonly writing: readonly [lenient: Config, strict: Config];
  /** For printing what the codec has just written: no checks, and its strings as strings. */
  readonly printing: Config;
  /** For writing what the codec is about to read: its strings stay text, and so apart from bytes. */
  readonly parsing: Config;
  /** For reading what was parsed. */
  readonly reading: Config;
}

const dialects = /* @__PURE__ */ new WeakMap<Config, Dialect>();

export function dialectOf(config: Config): Dialect {
  const dialect = dialects.get(config) ?? makeDialect(config);
  dialects.set(config, dialect);
  return dialect;
}

function makeDialect(config: Config): Dialect {
  const { read, write } = config;
  const spelled = config.facet(spelling);
  if (spelled?.stringsAsBytes && !spelled.encodeBytesAs) {
    throw new ConfigError('the codec writes strings and bytes alike: set encodeBytesAs', {
      code: 'invalid-option',
    });
  }
  const bytesTag = 21 + encodings.indexOf(spelled?.encodeBytesAs ?? spelled?.textAsBytes ?? 'base64url');
  // An extension that resolves references may keep its books in any of these.
  const bookkeeping = read.reference
    ? ['checkHead', 'checkTag', 'item', 'value', 'open', 'map', 'string']
    : [];
  const printingHooks = only(read, ['key', 'reference', ...bookkeeping]);
  if (spelled?.stringsAsBytes) printingHooks.bytes = readUtf8;
  const checks = Object.keys(write).filter((name) => name.startsWith('check'));
  // Keys that were renamed for printing get their names on the wire back.
  const parsingHooks = only(write, [...checks, 'float', 'bytes', 'compareKeys', read.key ? 'key' : '']);
  return {
    bytesTag,
    bytesAsText: spelled?.keysAsBytes ? readUtf8 : undefined,
    writing: [providing(config, toJson, { strict: false }), providing(config, toJson, { strict: true })],
    printing: { ...config, read: printingHooks },
    parsing: { ...config, write: parsingHooks },
    reading: providing(config, fromJson, restorer(bytesTag, !!spelled?.encodeBytesAs)),
  };
}

/** A table of the same shape as `hooks`, in which only the named ones are set. */
const only = <Hooks extends object>(hooks: Readonly<Hooks>, names: string[]) =>
  Object.fromEntries(
    Object.entries(hooks).map(([name, hook]) => [name, names.includes(name) ? hook : undefined]),
  ) as Hooks;

function readUtf8(reader: Reader): string | Uint8Array {
  const bytes = reader.bytes(true);
  return fromUtf8(bytes) ?? bytes;
}
