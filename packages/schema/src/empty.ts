import { asBytes } from '@cborkit/core';
import type { Empty, Node } from './node.js';

const primitive = (empty: unknown): Empty => ({
  make: () => empty,
  test: (value) => Object.is(value, empty),
});

/** A node's empty value, if it has one. */
export function emptyOf({ empty, structure, accepts }: Node): Empty | undefined {
  switch (structure?.is) {
    case 'boolean':
      return primitive(false);
    case 'text':
      return primitive('');
    case 'float':
    case 'number':
      return primitive(0);
    case 'nullable':
      return primitive(null);
    case 'integer':
      return accepts(0) ? { make: () => 0, test: (value) => value === 0 } : undefined;
    case 'bytes':
      // The length is part of a fixed array's type, so it is never empty.
      return structure.length
        ? undefined
        : { make: () => new Uint8Array(), test: (value) => asBytes(value)?.length === 0 };
    case 'array':
    case 'tuple':
      return accepts([])
        ? { make: () => [], test: (value) => Array.isArray(value) && !value.length }
        : undefined;
    default:
      return empty;
  }
}
