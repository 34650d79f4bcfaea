import { type Config, defaultConfig } from './config.js';
import { refuseCallOptions } from './options.js';
import { blank } from './own.js';
import { Reader, type ReadItem } from './read/reader.js';
import { readValue } from './read/value.js';
import { type CodecOptions, extendable } from './recipe.js';
import { resolveConfig } from './registry.js';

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

/** Decodes one item. A type argument is taken on trust: bind a schema to have it checked. */
export interface Decode {
  (bytes: Uint8Array | ArrayBuffer): unknown;
  <Value = unknown>(bytes: Uint8Array | ArrayBuffer): Value;
}

export interface Decoder extends ItemDecoder {
  /** A new decoder with more extensions or other options. */
  readonly extend: (options: CodecOptions) => Decoder;
  readonly decode: Decode;
}

/**
 * Makes `decode` and `decodeFirst` from a function that reads one item.
 *
 * @param config The `config` of the codec whose limits and checks apply.
 * @param read Reads exactly one item.
 * @example
 * decoderFor(codec.config, (reader) => reader.text()).decode(Uint8Array.of(0x61, 0x61)); // 'a'
 */
export function decoderFor<Value>(config: Config, read: ReadItem<Value>): ItemDecoder<Value> {
  let idle: Reader | undefined;
  const run = (isWhole: boolean) => (bytes: Uint8Array | ArrayBuffer, options?: unknown) => {
    refuseCallOptions(options);
    // A hook may call this decoder again: that call finds no idle reader, and makes its own.
    const reader = idle ?? new Reader(config);
    idle = undefined;
    try {
      reader.reset(bytes ?? (null as never));
      const value = reader.item(read, isWhole);
      return isWhole ? value : { value, rest: reader.input.subarray(reader.offset) };
    } finally {
      reader.reset();
      reader.sequence = blank();
      idle = reader;
    }
  };
  return { config, read, decode: run(true), decodeFirst: run(false) } as ItemDecoder<Value>;
}

/**
 * Makes a codec's reading half. A program that uses only this bundles no encoder.
 *
 * @param options The same as for `createCodec`.
 * @example
 * const { decode } = createDecoder({ ...untrustedLimits, maps: 'map' });
 */
export function createDecoder(options: CodecOptions = {}): Decoder {
  return extendable((extensions, rest) => {
    const config = resolveConfig(extensions, rest);
    return decoderFor(config, config.read.value ?? readValue);
  }, options) as Decoder;
}

// Made without the registry, which a program that uses only these need not bundle.
const plain = () => decoderFor(defaultConfig(), readValue);

/**
 * Decodes one item, with no extensions. Trailing bytes are an error.
 *
 * @param bytes The encoded item.
 * @example
 * decode(Uint8Array.of(0x82, 1, 2)); // [1, 2]
 */
export const decode: ItemDecoder['decode'] & Decode = /* @__PURE__ */ (() => plain().decode as Decode)();

/**
 * Decodes the first item, with no extensions, and never looks at the rest.
 *
 * @param bytes The encoded item, and whatever follows it.
 * @example
 * decodeFirst(Uint8Array.of(1, 2)); // { value: 1, rest: Uint8Array.of(2) }
 */
export const decodeFirst: ItemDecoder['decodeFirst'] = /* @__PURE__ */ (() => plain().decodeFirst)();
