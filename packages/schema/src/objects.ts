import { defineOwn } from '@cborkit/core/kit';

export type Properties = Record<string, unknown>;

/** Whether a value keeps its data in properties, unlike an array, a `Map` or a `Date`. */
export const isObject = (value: unknown): value is Properties =>
  typeof value === 'object' &&
  value !== null &&
  (value.constructor === Object || Object.prototype.toString.call(value) === '[object Object]');

/** Whether every object has a property of this name, and this one has none of its own. */
export const isFromPrototype = (object: object, name: string): boolean =>
  name in Object.prototype && !Object.hasOwn(object, name);

/** A property, unless it is one that every object inherits. */
export const dataAt = (object: object, name: string): unknown =>
  isFromPrototype(object, name) ? undefined : (object as Properties)[name];

/** Sets an own property, even one that `Object.prototype` has frozen or gives a setter, such as `__proto__`. */
export function setOwn(
  object: Properties,
  name: string,
  value: unknown,
  isInherited = name in Object.prototype,
): void {
  if (!isInherited) object[name] = value;
  else defineOwn(object, name, value);
}

/** Call before the first key that is an index. V8 would otherwise make room for a thousand to hold "999". */
export function makeSparse(object: Properties): void {
  object[2 ** 30] = 0;
  delete object[2 ** 30];
}

export function mapAt<Key, InnerKey, Value>(
  maps: Map<Key, Map<InnerKey, Value>>,
  key: Key,
): Map<InnerKey, Value> {
  if (!maps.has(key)) maps.set(key, new Map());
  return maps.get(key) as Map<InnerKey, Value>;
}

export const isMap = (value: unknown): value is Map<unknown, unknown> =>
  value instanceof Map || Object.prototype.toString.call(value) === '[object Map]';
