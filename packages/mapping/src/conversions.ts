import { sharedFacet } from '@cborkit/core/kit';
import type { Transform } from './transform.js';

type Conversion = 'toJSON' | 'instances' | Transform;

/** What is done to values before they are written. One walk does it all, in JSON's order, however it is listed. */
export const conversions = /* @__PURE__ */ sharedFacet(
  'cborkit.valueConversions',
  (all: readonly Conversion[]) => ({
    usesToJSON: all.includes('toJSON'),
    opensInstances: all.includes('instances'),
    replacers: all.filter((each) => typeof each === 'function'),
    /** For each writer that is writing a converted value, what took the place of each object. */
    copiesBy: new WeakMap<object, Map<unknown, object>>(),
  }),
);

/** A value's `toJSON` method. One that a polluted prototype gives to all objects or arrays does not count. */
export function toJSONOf(value: unknown): ((key: unknown) => unknown) | undefined {
  const method = (value as { toJSON?: unknown }).toJSON;
  const isCommon =
    method === ([] as { toJSON?: unknown }).toJSON || method === ({} as { toJSON?: unknown }).toJSON;
  return typeof method === 'function' && !isCommon ? (method as (key: unknown) => unknown) : undefined;
}
