/** Makes `instanceof` hold across copies of this package, such as its ESM and CJS builds. */
export function brand(type: { prototype: object }, name: string): void {
  const mark = Symbol.for(`cborkit.${name}`);
  Object.defineProperty(type.prototype, mark, { value: true });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: typeof type, value?: Record<symbol, unknown>) {
      // A user's subclass inherits this method, and must not match its siblings.
      return this === type ? !!value?.[mark] : {}.isPrototypeOf.call(this.prototype, value as object);
    },
  });
}
