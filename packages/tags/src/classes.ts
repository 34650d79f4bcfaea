import { brand, type TypeMapping, type WriteItem, type Writer, writeSelf } from '@cborkit/core';
import { builtinName, defineOwn } from '@cborkit/core/kit';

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
  function writeThis(this: Value, writer: Writer) {
    // The codec may lack the extension that reads this class, and refuse its tag or its bytes.
    if (writer.config.unknownTags === 'refuse' || writer.config.read.bytes) writer.verify();
    write(this, writer);
  }
  defineOwn(type.prototype, writeSelf, writeThis, false);
}

/**
 * The built-in class of another realm's value, and '' for this realm's. Those are left to class
 * mappings, where the mapping of a user's subclass comes first.
 */
export const foreignName = (value: unknown): string => (value instanceof Object ? '' : builtinName(value));

/** The mappings of a built-in class, and of its twin in any other realm. */
export const builtinMappings = <Value>(
  type: { prototype: Value; name: string },
  write: WriteItem<Value>,
): TypeMapping[] => [
  { class: type, write },
  { test: (value) => foreignName(value) === type.name, sees: 'instances', write },
];
