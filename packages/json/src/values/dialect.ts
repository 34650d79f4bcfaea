import {
  type Config,
  ConfigError,
  compareBytes,
  decoderFor,
  encode,
  encoderFor,
  type Reader,
  type Writer,
} from '@cborkit/core';
import { expectedText } from '@cborkit/text-tags';

/** How a codec's values look in JSON. */
export interface Dialect {
  /** The tag from 21 to 23 whose encoding spells bytes that no such tag encloses. */
  readonly bytesTag: number;
  /** Whether the codec puts that tag on each byte string. */
  readonly tagsBytes: boolean;
  /** For printing what the codec has just written: no checks, and its strings as strings. */
  readonly printing: Config;
  /** For writing what the codec is about to read: its strings stay text, and so apart from bytes. */
  readonly parsing: Config;
}

const readUtf8 = (reader: Reader) => reader.text(2);

const dialects = /* @__PURE__ */ new WeakMap<Config, Dialect>();

export function dialectOf(config: Config): Dialect {
  const dialect = dialects.get(config) ?? learnDialect(config);
  dialects.set(config, dialect);
  return dialect;
}

// Hooks are opaque, so they are tried on samples. These bytes are spelled differently in each encoding.
function learnDialect(config: Config): Dialect {
  const sample = Uint8Array.of(0xfb, 0xff);
  const { write, read } = config;
  const unprefixed = { ...config, write: { ...write, prefix: undefined } };
  const initialByte = <Value>(value: Value, hook?: (value: Value, writer: Writer) => void) =>
    hook ? attempt(() => encoderFor(unprefixed, hook).encode(value)[0]) : undefined;
  const readsAs = (tag: number) =>
    attempt(() => {
      const text = encode(expectedText(sample, tag, config));
      return read.textAsBytes && !compareBytes(decoderFor(config, read.textAsBytes).decode(text), sample);
    });

  const writtenTag = [21, 22, 23].find((tag) => initialByte(sample, write.bytes) === 0xc0 + tag);
  const stringsAreBytes = initialByte('a', write.text) === 0x41;
  const keysAreBytes = initialByte('a', write.key ?? write.text) === 0x41;
  if (stringsAreBytes && !writtenTag) {
    throw new ConfigError('the codec writes strings and bytes alike: set encodeBytesAs', {
      code: 'invalid-option',
    });
  }
  return {
    bytesTag: writtenTag ?? [21, 22, 23].find(readsAs) ?? 21,
    tagsBytes: !!writtenTag,
    printing: {
      ...config,
      read: {
        bytes: stringsAreBytes ? readUtf8 : undefined,
        bytesAsText: keysAreBytes ? readUtf8 : undefined,
      },
    },
    parsing: { ...config, write: { ...unprefixed.write, text: undefined, key: undefined } },
  };
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
