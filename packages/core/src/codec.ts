import { decoderFor, type ItemDecoder } from './decoder.js';
import { encoderFor, type ItemEncoder } from './encoder.js';
import { readValue } from './read/value.js';
import { type CodecOptions, extender, resolveConfig } from './registry.js';
import { writeValue } from './write/value.js';

export interface Codec extends ItemDecoder, ItemEncoder {
  /** A new codec with more extensions or other options. */
  readonly extend: (options: CodecOptions) => Codec;
}

/** Resolves options and extensions, once, into an immutable codec. */
export function createCodec(options: CodecOptions = {}): Codec {
  const config = resolveConfig(options);
  const extended = extender(options);
  return Object.freeze({
    ...decoderFor(config, readValue),
    ...encoderFor(config, writeValue),
    extend: (more: CodecOptions) => createCodec(extended(more)),
  });
}
