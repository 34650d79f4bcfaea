import { asBytes, type Config, Float, type PredicateMapping, Simple, Tagged, writeSelf } from '@cborkit/core';
import { builtinName, isPlain } from '@cborkit/core/kit';

/** The mark that `brand` puts on `Pairs`. Asking for it keeps that class out of bundles that do not use it. */
const pairsMark = /* @__PURE__ */ Symbol.for('cborkit.Pairs');

export type Properties = Record<PropertyKey, unknown>;

export const isObject = (value: unknown): value is Properties => typeof value === 'object' && value !== null;

/** Whether an object is of a class of the user's. A built-in one, such as a `Promise`, hides its state. */
export function isInstance(value: unknown): value is Properties {
  const name = builtinName(value);
  return isObject(value) && (name === 'Object' || (!(name in globalThis) && Object.keys(value).length > 0));
}

/** What a replacer or a reviver looks into. */
export type Container = 'array' | 'object' | 'pairs' | 'Map' | 'Set' | 'tagged';

export function containerOf(value: object): Container | undefined {
  if (Array.isArray(value)) return pairsMark in value ? 'pairs' : 'array';
  if (isPlain(Object.getPrototypeOf(value))) return 'object';
  if (value instanceof Tagged) return 'tagged';
  const name = builtinName(value);
  return name === 'Map' || name === 'Set' ? name : undefined;
}

/** Whether a value has an encoding of its own, which is more than that of a container. */
export function isMapped(value: object, kind: Container | undefined, { types }: Config): boolean {
  if (kind === 'pairs' || value.constructor?.name === kind) return false;
  if (!kind && (writeSelf in value || value instanceof Float || value instanceof Simple || asBytes(value)))
    return true;
  for (const [key, mapping] of types) {
    const { test, sees } = mapping as Partial<PredicateMapping>;
    const isMatch = test
      ? (sees !== 'instances' || (kind !== 'object' && kind !== 'array')) && test.call(mapping, value)
      : key !== Map.prototype && key !== Set.prototype && {}.isPrototypeOf.call(key, value);
    if (isMatch) return true;
  }
  return false;
}
