import { checkOptions, compareBytes, type Extension } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { restrictTags } from '@cborkit/tags';

export interface Ctap2Options {
  /** Reading refuses what is not in canonical form, and nesting ends at four levels. Default: false. */
  strict?: boolean;
}

export function isStrict(owner: string, options: Ctap2Options): boolean {
  checkOptions(owner, options, { strict: [true, false] });
  return options.strict ?? false;
}

/** By major type, then length, then bytes. That is the bytewise order, but for arrays and maps as keys. */
const compareKeys = (a: Uint8Array, b: Uint8Array) =>
  (a[0] >> 5) - (b[0] >> 5) || a.length - b.length || compareBytes(a, b);

/** The CTAP2 canonical CBOR encoding form. It is always written, and required when reading if `strict`. */
export function ctap2(options: Ctap2Options = {}): Extension[] {
  const strict = isStrict('ctap2', options);
  return [
    // To CTAP2 a float's width is part of its value, so no width is refused.
    deterministic({
      keyOrder: compareKeys,
      check: strict && ['key-order', 'definite-lengths', 'shortest-heads'],
    }),
    restrictTags({ allow: [] }),
    { name: 'ctap2', options: { duplicateKeys: 'refuse', maxDepth: strict ? 4 : undefined } },
  ];
}
