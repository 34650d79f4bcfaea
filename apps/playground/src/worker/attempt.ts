import { CborError } from '@cborkit/core';

/** The result of `action`, or the library's error that it threw. */
export function attempt<Result>(action: () => Result): Result | CborError {
  try {
    return action();
  } catch (error) {
    if (error instanceof CborError) return error;
    throw error;
  }
}
