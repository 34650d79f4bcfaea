export type Properties = Record<string, unknown>;

/** Whether a value keeps its data in properties, unlike an array, a `Map` or a `Date`. */
export const isObject = (value: unknown): value is Properties =>
  typeof value === 'object' &&
  value !== null &&
  (value.constructor === Object || Object.prototype.toString.call(value) === '[object Object]');

/** Sets an own property, even one named `__proto__`. */
export function setOwn(object: Properties, name: string, value: unknown): void {
  if (name !== '__proto__') object[name] = value;
  else Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
}

/** Call before the first key that is an index. V8 would otherwise make room for a thousand to hold "999". */
export function makeSparse(object: Properties): void {
  object[2 ** 30] = 0;
  delete object[2 ** 30];
}
