import { ConfigError } from '@cborkit/core';

/**
 * A replacer or a reviver. `key` is a property's name, an array's index as a string, or '' for the whole
 * value, and `this` is what holds it. An entry of a `Map` comes with its own key, which may be of any type.
 */
export type Transform = {
  // As a method's, its parameters may be declared narrower: `(key: string, value: unknown) => ...`.
  call(this: unknown, key: unknown, value: unknown): unknown;
}['call'];

export function checkTransform(name: string, transform: Transform): void {
  if (typeof transform !== 'function')
    throw new ConfigError(`${name}: expected a function`, { code: 'invalid-option' });
}
