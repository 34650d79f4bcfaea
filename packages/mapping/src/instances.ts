import type { Extension } from '@cborkit/core';
import { wrapWrite } from '@cborkit/core/kit';
import { conversions, toJSONOf } from './conversions.js';
import { isInstance } from './kinds.js';

/**
 * Writes an instance of a class that nothing maps as its own enumerable properties, as `JSON.stringify` does.
 *
 * @example
 * class User { name = 'Ada' }
 * createCodec({ extensions: [instancesAsMaps()] }).encode(new User()); // the same bytes as { name: 'Ada' }
 */
export const instancesAsMaps = (): Extension => ({
  name: 'instancesAsMaps',
  settings: {},
  provides: [
    conversions.of('instances'),
    wrapWrite({
      fallback: (next, config) => (value, writer) => {
        if (!isInstance(value) || (config.facet(conversions).usesToJSON && toJSONOf(value)))
          return next(value, writer);
        // An instance inside itself gets the same copy, so that the cycle is seen as one.
        writer.context.instancesAsMaps ??= new Map();
        const open = writer.context.instancesAsMaps as Map<object, object>;
        const copy = open.get(value) ?? { ...value };
        open.set(value, copy);
        try {
          writer.value(copy);
        } finally {
          open.delete(value);
        }
      },
    }),
  ],
});
