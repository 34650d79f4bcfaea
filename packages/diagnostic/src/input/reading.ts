import { CborError } from '@cborkit/core';
import { isWellFormed, Tokenizer } from '@cborkit/raw';

/** How well bytes do as CBOR, from worst to best. */
export const broken = 0;
export const sequence = 1;
export const oneItem = 2;

/** The result of `action`, or the library's error that it threw. */
export function attempt<Result>(action: () => Result): Result | CborError {
  try {
    return action();
  } catch (error) {
    if (error instanceof CborError) return error;
    throw error;
  }
}

export function fitOf(bytes: Uint8Array): number {
  if (isWellFormed(bytes)) return oneItem;
  const tokens = new Tokenizer(bytes);
  const fault = attempt(() => {
    while (tokens.skip());
  });
  return fault ? broken : sequence;
}
