import type { Config } from '@cborkit/core';
import { headSize, Major } from '@cborkit/core/kit';
import { readerOfHead } from './heads.js';
import { countOf } from './limits.js';

/**
 * What the initial byte alone says of an item. Positive: its whole length. Negative: it is a one-byte
 * head that `~step` items follow. Zero: the head has to be read.
 */
export type Steps = Int8Array;

export const noSteps: Steps = /* @__PURE__ */ new Int8Array(256);
let allSteps: Steps | undefined;

/** The steps that are safe under a codec's limits: a length below 24 is taken unchecked. */
export function stepsFor(config: Config): Steps {
  if (config.maxStringSize < 24 || config.maxArrayLength < 24 || config.maxMapSize < 24) return noSteps;
  allSteps ??= noSteps.map((_, initial) => stepOf(initial));
  return allSteps;
}

function stepOf(initial: number): number {
  const size = headSize(initial);
  // A two-byte simple value may be malformed, so its head has to be read.
  if (initial >> 5 < Major.Bytes || (initial >> 5 === Major.Simple && size !== 2)) return size;
  if (size !== 1) return 0;
  const reader = readerOfHead(Uint8Array.of(initial), 0);
  const argument = reader.head();
  if (argument < 0 || reader.major === Major.Tag) return 0;
  return reader.major < Major.Array ? 1 + argument : ~countOf(reader.major, argument);
}
