import { type Extensions, type Reader, UnacceptableItemError, type Writer } from '@cborkit/core';
import { preset } from '@cborkit/core/kit';
import { positions } from './positions.js';

function requireFinite(value: number, cursor: Reader | Writer): void {
  if (!Number.isFinite(value)) cursor.fail(UnacceptableItemError, 'not-finite', `${value} is refused`);
}

/** A preset for a tracker's reports: positions to five decimals, finite numbers, and no unknown tags. */
export function tracking(): Extensions {
  return preset('tracking', [
    positions({ decimals: 5 }),
    {
      name: 'policy',
      settings: {},
      options: { unknownTags: 'refuse' },
      read: { checkFloat: (value, _width, reader) => requireFinite(value, reader) },
      write: { checkFloat: requireFinite },
    },
  ]);
}
