import type { Writer } from '@cborkit/core';
import type { PlainObject } from './shapes.js';

/**
 * The values under `names`. Asking for each by name is faster, but only until a few frozen or otherwise
 * odd objects have passed, which make it twice as slow as this for good.
 */
export function valuesOf(object: PlainObject, names: string[], writer: Writer): unknown[] {
  let values: unknown[];
  try {
    values = Object.values(object);
  } catch (error) {
    // The getter that threw is looked for, to name it in the path.
    oneByOne(object, names, writer, () => error);
    throw error;
  }
  // A getter may have deleted a property.
  return values.length === names.length ? values : oneByOne(object, names, writer, (error) => error);
}

const oneByOne = (
  object: PlainObject,
  names: string[],
  writer: Writer,
  report: (error: unknown) => unknown,
) =>
  names.map((name) => {
    try {
      return object[name];
    } catch (error) {
      throw writer.under(name, report(error));
    }
  });
