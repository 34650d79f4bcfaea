import { blankObject } from '@cborkit/core/kit';

/** A shallow copy of a cursor's `context` or `sequence`. */
export const copyOf = (state?: Record<string, unknown>): Record<string, unknown> =>
  Object.assign(blankObject(), state);
