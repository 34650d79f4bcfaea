import { type Config, defaultConfig, seal } from './config.js';
import { refuseCallOptions } from './options.js';
import { Reader, type ReadItem } from './read/reader.js';
import { readValue } from './read/value.js';
import { type CodecOptions, extender, resolveConfig } from './registry.js';

export interface DecodedFirst<Value = unknown> {
  value: Value;
  /** A view of the bytes after the item. */
  rest: Uint8Array;
}

/** Whatever decodes items: a codec, a decoder or a bound schema. */
export interface ItemDecoder<Value = unknown> {
  readonly config: Config;
  /** Reads one item at the position of a reader that has this `config`. */
  readonly read: ReadItem<Value>;
  /** Decodes one item. Trailing bytes are an error. */
  readonly decode: (bytes: Uint8Array | ArrayBuffer) => Value;
  /** Decodes the first item, and never looks at the rest. */
  readonly decodeFirst: (bytes: Uint8Array | ArrayBuffer) => DecodedFirst<Value>;
}

export interface Decoder extends ItemDecoder {
  /** A new decoder with more extensions or other options. */
  readonly extend: (options: CodecOptions) => Decoder;
}

/** Makes `decode` and `decodeFirst` from a function that reads one item. */
export function decoderFor<Value>(config: Config, read: ReadItem<Value>): ItemDecoder<Value> {
  let idle: Reader | undefined;
  const run =
    <Result>(step: ReadItem<Result>) =>
    (bytes: Uint8Array | ArrayBuffer, options?: unknown) => {
      refuseCallOptions(options);
      // A hook may call this decoder again: that call finds no idle reader, and makes its own.
      const reader = idle ?? new Reader(config);
      idle = undefined;
      try {
        reader.reset(bytes ?? (null as never));
        return reader.item(step);
      } finally {
        reader.reset();
        idle = reader;
      }
    };
  return {
    config,
    read,
    decode: run((reader) => {
      const value = read(reader);
      reader.end();
      return value;
    }),
    decodeFirst: run((reader) => ({ value: read(reader), rest: reader.input.subarray(reader.offset) })),
  };
}

/** A codec's reading half. A program that uses only this bundles no encoder. */
export function createDecoder(options: CodecOptions = {}): Decoder {
  const config = resolveConfig(options);
  const extended = extender(options);
  return Object.freeze({
    ...decoderFor(config, readValue),
    extend: (more: CodecOptions) => createDecoder(extended(more)),
  });
}

// Made without the registry, which a program that uses only these need not bundle.
const plain = () => decoderFor(seal(defaultConfig()), readValue);

/** Decodes one item, with no extensions. */
export const decode: ItemDecoder['decode'] = /* @__PURE__ */ (() => plain().decode)();

/** Decodes the first item, with no extensions. */
export const decodeFirst: ItemDecoder['decodeFirst'] = /* @__PURE__ */ (() => plain().decodeFirst)();
