import { type Reader, TypeMismatchError } from '@cborkit/core';
import { discard } from '@cborkit/core/kit';

/** What the unions and choices that are trying their members on one reader have in common. */
export interface Trial {
  readonly reader: Reader;
  /** Whether a failure will be caught, so that it needs no message. */
  isCaught: boolean;
  /** Whether to drop or round anything is a failure. */
  isExact: boolean;
  /** Whether the last failure was such a loss. */
  wasLoss: boolean;
}

let current: Trial | undefined;

export const trialOf = (reader: Reader): Trial | undefined =>
  current?.reader === reader ? current : undefined;

export function during<Result>(trial: Trial, action: () => Result): Result {
  const outer = current;
  current = trial;
  try {
    return action();
  } finally {
    current = outer;
  }
}

/** Gives up on the member being tried. An error with no stack trace costs far less to make. */
export function abandon(): never {
  throw Object.create(TypeMismatchError.prototype);
}

/** Call before dropping or rounding input: another member of a union may be able to keep it. */
export function noteLoss(reader: Reader): void {
  const trial = trialOf(reader);
  if (!trial?.isExact) return;
  trial.wasLoss = true;
  abandon();
}

/** Passes an item that the schema has no place for, under all the codec's checks. */
export function ignore(reader: Reader): void {
  noteLoss(reader);
  discard(reader);
}
