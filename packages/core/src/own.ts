// These keep a frozen or polluted prototype from changing what the core does.

import { isFullBuild } from './build.js';

/** Sets an own property, whatever the prototype has under its name. */
export function defineOwn(object: object, key: PropertyKey, value: unknown, enumerable = true): void {
  Object.defineProperty(object, key, own({ value, enumerable, writable: true, configurable: true }));
}

// Engines keep an object with no prototype as a slow hash table, but not one whose prototype is empty.
const nothing = /* @__PURE__ */ Object.create(null);

/** An empty object that inherits nothing. */
export const blank = (): Record<string, unknown> => (isFullBuild ? new Blank() : Object.create(nothing));

// Every call of a codec makes two, and only `new` is compiled to a bare allocation.
const Blank = /* @__PURE__ */ (() => {
  class Empty {}
  Reflect.deleteProperty(Object.setPrototypeOf(Empty.prototype, null), 'constructor');
  return Empty as new () => Record<string, unknown>;
})();

/** A copy of an object's own properties, which inherits nothing. */
export const own = <Value>(object: Value): Value => Object.assign(blank(), object);
