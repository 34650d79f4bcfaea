import { type Codec, createCodec, decoderFor, type ItemDecoder } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { Failure } from '../failure.js';
import type { Flags } from '../flags.js';
import { presetOf } from '../presets.js';
import { Rewriter } from './rewriter.js';

/** Reads items in any form, and gives each in the canonical form of the codec. */
export function canonicalDecoder(codec: Codec, flags: Flags): ItemDecoder<Uint8Array> {
  const { keyOrder } = flags;
  if (keyOrder && codec.config.write.compareKeys) {
    throw new Failure(
      'usage',
      '--key-order cannot be used with a preset or extension that has its own order',
    );
  }
  const compareKeys = keyOrder && deterministic({ keyOrder }).write?.compareKeys;
  const { config } = codec.extend({ extensions: { name: '--key-order', write: { compareKeys } } });
  const rewriter = new Rewriter(config, !!presetOf(flags.preset)?.keepsFloats);
  // The input is read under the codec's limits alone, since its rules on form are what is to be mended.
  const { maxDepth, maxArrayLength, maxMapSize, maxStringSize, maxItems, maxMemory } = config;
  const lenient = createCodec({ maxDepth, maxArrayLength, maxMapSize, maxStringSize, maxItems, maxMemory });
  return decoderFor(lenient.config, (reader) => rewriter.rewrite(reader));
}
