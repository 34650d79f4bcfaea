import type { Writer } from '@cborkit/core';

/** Runs `write`, which writes one map whose keys are data and not the names of properties. */
export function withOwnKeys(writer: Writer, write: () => void): void {
  const { context } = writer;
  const outer = context.ownKeysDepth;
  context.ownKeysDepth = writer.depth + 1;
  write();
  context.ownKeysDepth = outer;
}

export const hasOwnKeys = (writer: Writer): boolean => writer.context.ownKeysDepth === writer.depth;
