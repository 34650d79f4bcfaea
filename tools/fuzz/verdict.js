import { CborError, ConfigError } from '@cborkit/core';

/**
 * Whether an error is a proper refusal. No target has a hook of a user's, so whatever else a `CborError`
 * wraps (a `TypeError`, a `RangeError`, a stack overflow) is a slip in our own code. The one exception
 * is `not-text`, which keeps the verdict of the runtime's `TextDecoder`.
 */
export const isRefusal = (error) =>
  error instanceof CborError &&
  !(error instanceof ConfigError) &&
  error.code !== 'hook-failed' &&
  (error.cause === undefined || error.code === 'not-text' || isRefusal(error.cause));

/**
 * What `action` returns, or `{ error }` for a refusal. A bug is thrown on.
 * @returns {{ value: any, error: any }}
 */
export function attempt(action) {
  try {
    return { value: action(), error: undefined };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return { value: undefined, error };
  }
}

/** Runs a step that must succeed, so that a refusal counts as a bug. */
export function must(what, action) {
  try {
    return action();
  } catch (cause) {
    throw new Error(`${what} failed: ${cause.code}`, { cause });
  }
}

/** @returns {asserts condition} */
export function check(condition, claim) {
  if (!condition) throw new Error(`not true: ${claim}`);
}

export const sameBytes = (a, b) => Buffer.compare(a, b) === 0;
