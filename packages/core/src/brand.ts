import { defineOwn } from './own.js';

/** Makes `instanceof` hold across copies of this package, such as its ESM and CJS builds. */
export function brand(type: { prototype: object }, name: string): void {
  const mark = Symbol.for(`cborkit.${name}`);
  defineOwn(type.prototype, mark, true, false);
  defineOwn(
    type,
    Symbol.hasInstance,
    function (this: typeof type, value?: Record<symbol, unknown>) {
      // A user's subclass inherits this method, and must not match its siblings.
      return this === type ? !!value?.[mark] : Object[Symbol.hasInstance].call(this, value);
    },
    false,
  );
}
