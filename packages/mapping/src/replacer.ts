import type { Extension } from '@cborkit/core';
import { type WriteWrappers, wrapWrite } from '@cborkit/core/kit';
import { conversions, toJSONOf } from './conversions.js';
import { convert } from './convert.js';
import { isObject } from './kinds.js';
import { checkTransform, type Transform } from './transform.js';

const converting: WriteWrappers['value'] = (next, config) => {
  const { copiesBy } = config.facet(conversions);
  return (value, writer) => {
    // Hooks further out have to see a new value, as they have seen the old one.
    const write = (result: unknown) =>
      Object.is(result, value) ? next(value, writer) : writer.value(result);
    let copies = copiesBy.get(writer);
    // A map's key or a mapped type may hold an original, which has to stay one object with its copy.
    if (copies) return write(copies.get(value) ?? value);
    if (writer.isMovable || (writer.depth && !isObject(value))) return next(value, writer);
    copies = new Map();
    copiesBy.set(writer, copies);
    try {
      write(convert(value, writer, copies));
    } finally {
      copiesBy.delete(writer);
    }
  };
};

/**
 * Changes or leaves out values as they are written, like the replacer of `JSON.stringify`.
 *
 * @param replace Gives the value to write for a key and its value, or `undefined` to leave a property out.
 * @example
 * const codec = createCodec({ extensions: [replacer((key, value) => (key === 'password' ? undefined : value))] });
 */
export function replacer(replace: Transform): Extension {
  checkTransform('replacer', replace);
  return {
    name: 'replacer',
    settings: { replace },
    provides: [conversions.of(replace), wrapWrite({ value: converting })],
  };
}

/**
 * Writes what an object's `toJSON` method gives, unless the codec has an encoding for the object.
 *
 * @example
 * const codec = createCodec({ extensions: [useToJSON()] });
 * codec.encode({ toJSON: () => 1 }); // the same bytes as 1
 */
export const useToJSON = (): Extension => ({
  name: 'useToJSON',
  settings: {},
  provides: [
    conversions.of('toJSON'),
    wrapWrite({
      value: converting,
      // This meets the instances that a mapped type holds, where `convert` does not look.
      fallback: (next) => (value, writer) => {
        const toJSON = isObject(value) && toJSONOf(value);
        const json = toJSON ? toJSON.call(value, '') : value;
        if (json === value) return next(value, writer);
        writer.enter(value);
        writer.value(convert(json, writer));
        writer.leave();
      },
    }),
  ],
});
