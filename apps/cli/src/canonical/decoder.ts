import {
  CborError,
  type Codec,
  compareBytes,
  createCodec,
  decoderFor,
  type ItemDecoder,
} from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { limitsOf } from '../codec.js';
import { Failure, within } from '../failure.js';
import type { Flags } from '../flags.js';
import { presetOf } from '../presets.js';
import { Resolver } from '../resolver.js';
import { Rewriter } from './rewriter.js';

function rewriterFor(codec: Codec, flags: Flags): Rewriter {
  const { keyOrder } = flags;
  if (keyOrder && codec.config.write.compareKeys) {
    throw new Failure(
      'usage',
      '--key-order cannot be used with a preset or extension that has its own order',
    );
  }
  const compareKeys = keyOrder && deterministic({ keyOrder }).write?.compareKeys;
  const { config } = codec.extend({ extensions: { name: '--key-order', write: { compareKeys } } });
  return new Rewriter(config, !!presetOf(flags.preset)?.keepsFloats);
}

// The input is read under the codec's limits alone, since its rules on form are what is to be mended.
const lenientOf = ({ config }: Codec) => createCodec(limitsOf(config));

/** Reads items in any form, and gives each in the canonical form of the codec. */
export function canonicalDecoder(codec: Codec, flags: Flags): ItemDecoder<Uint8Array> {
  const rewriter = rewriterFor(codec, flags);
  return decoderFor(lenientOf(codec).config, (reader) => rewriter.rewrite(reader));
}

/** Canonicalizes one sequence. It spells out the references and records that would point elsewhere afterwards. */
export function canonicalizer(codec: Codec, flags: Flags) {
  const rewriter = rewriterFor(codec, flags);
  const lenient = lenientOf(codec);
  const resolver = new Resolver(lenient);
  const { decode } = canonicalDecoder(codec, flags);
  const decoder = decoderFor(lenient.config, (reader): Rewritten => {
    const start = reader.offset;
    const canonical = rewriter.rewrite(reader);
    return { item: reader.slice(start, reader.offset, true), canonical, hasReordered: rewriter.hasReordered };
  });
  // Once definitions are left out, no later record can stay.
  let hasDroppedRecords = false;
  function settle({ item, canonical, hasReordered }: Rewritten): Uint8Array {
    const resolved = resolver.resolve(item);
    if (!resolved) return canonical;
    const { targets } = resolved;
    // A string's index also depends on the lengths and chunks of the strings before it.
    const hasShifted = targets.has('string') ? compareBytes(canonical, item) : hasReordered;
    if (!hasShifted && !(hasDroppedRecords && targets.has('record'))) return canonical;
    hasDroppedRecords ||= targets.has('record');
    try {
      const bytes = resolved.spellOut();
      if (bytes instanceof CborError) throw bytes;
      return decode(bytes);
    } catch (error) {
      throw within('with its references spelled out', error);
    }
  }
  return { decoder, settle };
}

export interface Rewritten {
  item: Uint8Array;
  canonical: Uint8Array;
  hasReordered: boolean;
}
