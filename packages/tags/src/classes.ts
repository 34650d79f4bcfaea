import { brand, type WriteItem, type Writer, writeSelf } from '@cborkit/core';

/**
 * Makes a class's instances write themselves, in any codec and from any copy of this package.
 * Call it in a pure static field, so that a bundler drops the call together with an unused class.
 */
export function selfWriting<Value extends object>(
  type: { prototype: Value },
  name: string,
  write: WriteItem<Value>,
): void {
  brand(type, name);
  Object.defineProperty(type.prototype, writeSelf, {
    value(this: Value, writer: Writer) {
      write(this, writer);
    },
  });
}

/** The built-in class of a value, such as `Date`, whatever realm made it. */
export const builtinName = (value: unknown): string => ({}).toString.call(value).slice(8, -1);

/**
 * The built-in class of another realm's value, and '' for this realm's. Those are left to class
 * mappings, where the mapping of a user's subclass comes first.
 */
export const foreignName = (value: unknown): string => (value instanceof Object ? '' : builtinName(value));
