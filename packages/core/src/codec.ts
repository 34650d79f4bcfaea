import { type Decode, decoderFor, type ItemDecoder } from './decoder.js';
import { encoderFor, type ItemEncoder } from './encoder.js';
import { readValue } from './read/value.js';
import { type CodecOptions, extendable } from './recipe.js';
import { isUsableMapping, resolveConfig } from './registry.js';
import { writeValue } from './write/value.js';

export interface Codec extends ItemDecoder, ItemEncoder {
  /** A new codec with more extensions or other options. */
  readonly extend: (options: CodecOptions) => Codec;
  /** Decodes one item. `Value` is taken on trust: bind a schema to have it checked. */
  readonly decode: Decode;
}

/**
 * Resolves options and extensions, once, into an immutable codec.
 *
 * @param options The `extensions`, and the core's options and limits.
 * @example
 * const codec = createCodec({ extensions: [dates()], maxDepth: 32 });
 * codec.decode(codec.encode({ at: new Date() }));
 */
export function createCodec(options: CodecOptions = {}): Codec {
  return extendable((extensions, rest) => {
    const config = resolveConfig(extensions, rest, (bytes) => verifier.decode(bytes), isUsableMapping);
    const decoder: ItemDecoder = decoderFor(config, config.read.value ?? readValue);
    // The limits on size do not bind the writer. Left on, they would hide a fault such as a false length.
    const verifier: ItemDecoder = decoderFor(
      {
        ...config,
        maxArrayLength: Infinity,
        maxMapSize: Infinity,
        maxStringSize: Infinity,
        maxItems: Infinity,
      },
      decoder.read,
    );
    return { ...decoder, ...encoderFor(config, writeValue) };
  }, options) as Codec;
}
