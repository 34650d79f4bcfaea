import { type Codec, type Config, ConfigError, createCodec, type Extension } from '@cborkit/core';
import { records } from '@cborkit/records';
import { sharedValues, stringRefs } from '@cborkit/references';
import { bignums } from '@cborkit/tags';
import { loadExtension } from './extension-module.js';
import type { Flags } from './flags.js';
import { presetOf } from './presets.js';

interface Choice {
  /** Whether the preset refuses all that its protocol forbids. */
  strict?: boolean;
  /** Added where the preset and the user's extensions leave their tags and classes free. */
  fallbacks?: Extension[];
}

/** Whether the user asked for rules beyond those of CBOR itself. */
export const hasPolicy = (flags: Flags): boolean => !!(flags.preset || flags.extension);

/** The codec that the options describe. */
export async function loadCodec(flags: Flags, { strict = false, fallbacks = [bignums()] }: Choice = {}) {
  const extensions = [(await presetOf(flags.preset)?.load(strict)) ?? []];
  for (const module of flags.extension ?? []) extensions.push(await loadExtension(module));
  // Plain objects and numbers would lose the order of keys, and take 1.0 for 1. Extensions may expect them, though.
  const exact = hasPolicy(flags) ? {} : ({ maps: 'map', floats: 'boxed' } as const);
  const chosen = createCodec({ extensions, duplicateKeys: flags.duplicateKeys, ...exact });
  return chosen.extend({ extensions: fallbacks.filter((extension) => isFree(extension, chosen)) });
}

/** The codec with all that resolves references and records, but for what it has already, or refuses. */
export function resolving(codec: Codec): Codec {
  return [sharedValues(), stringRefs(), records()].reduce((extended, extension) => {
    try {
      return isFree(extension, codec) ? extended.extend({ extensions: extension }) : extended;
    } catch (error) {
      if (error instanceof ConfigError) return extended;
      throw error;
    }
  }, codec);
}

export function limitsOf(config: Config) {
  const { maxDepth, maxArrayLength, maxMapSize, maxStringSize, maxItems, maxMemory } = config;
  return { maxDepth, maxArrayLength, maxMapSize, maxStringSize, maxItems, maxMemory };
}

const isFree = ({ tags = [], types = [] }: Extension, { config }: Codec) =>
  !tags.some(({ tag }) => config.tags.has(tag)) &&
  !types.some((mapping) => 'class' in mapping && config.types.has(mapping.class.prototype));
