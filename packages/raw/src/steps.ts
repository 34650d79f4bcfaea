import { type Config, Reader } from '@cborkit/core';
import { headSizes, plainConfig } from './heads.js';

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
  allSteps ??= learnSteps();
  return allSteps;
}

function learnSteps(): Steps {
  const reader = new Reader(plainConfig());
  return noSteps.map((_, initial) => {
    const size = headSizes()[initial];
    if (initial < 0x40 || initial > 0xf8) return size;
    if (size !== 1) return 0;
    reader.reset(Uint8Array.of(initial));
    const argument = reader.head();
    if (argument < 0 || reader.major === 6) return 0;
    if (reader.major === 7) return 1;
    return reader.major < 4 ? 1 + argument : ~(reader.major === 5 ? argument * 2 : argument);
  });
}
