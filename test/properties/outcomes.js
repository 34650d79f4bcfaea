import { deepStrictEqual } from 'node:assert';

function failure(error) {
  if (!error.path) throw error;
  return { name: error.name, code: error.code, offset: error.offset, path: error.path };
}

/** What `action` returns, or how and where it fails. */
export function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    return failure(error);
  }
}

export const outcomeOf = (promise) => promise.then((value) => ({ value }), failure);

/** Vitest's matchers take an own `constructor` property for the class, and keys here may have that name. */
export const assertSame = deepStrictEqual;
