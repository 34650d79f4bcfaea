import { checkOptions, compareBytes, type Extension } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { restrictTags } from '@cborkit/tags';

export interface Ctap2Options {
  /** Reading refuses what is not in canonical form, and nesting ends at four levels. Default: false. */
  strict?: boolean;
}

/** How many levels of arrays and maps the canonical form has. */
export const canonicalDepth = 4;

/** By major type, then length, then bytes. That is the bytewise order, but for arrays and maps as keys. */
const compareKeys = (a: Uint8Array, b: Uint8Array) =>
  (a[0] >> 5) - (b[0] >> 5) || a.length - b.length || compareBytes(a, b);

/** All of the form but its depth. */
export const canonicalForm = (strict: boolean): Extension[] => [
  // To CTAP2 a float's width is part of its value, so no width is refused.
  deterministic({
    keyOrder: compareKeys,
    check: strict && ['key-order', 'definite-lengths', 'shortest-heads'],
  }),
  restrictTags({ allow: [] }),
];

/**
 * The CTAP2 canonical CBOR encoding form. It is always written, and required when reading if `strict`.
 *
 * @param options Whether reading is strict.
 * @example
 * const codec = createCodec({ extensions: [ctap2()] });
 */
export function ctap2(options: Ctap2Options = {}): Extension[] {
  checkOptions('ctap2', options, { strict: [true, false] });
  const strict = Object.hasOwn(options, 'strict') && !!options.strict;
  return [
    ...canonicalForm(strict),
    { name: 'ctap2', options: { duplicateKeys: 'refuse', maxDepth: strict ? canonicalDepth : undefined } },
  ];
}
