import { ConfigError, checkOptions, compareBytes, defineFacet, type Extension } from '@cborkit/core';
import { preset } from '@cborkit/core/kit';
import { deterministic } from '@cborkit/deterministic';
import { restrictTags } from '@cborkit/tags';

export interface Ctap2Options {
  /** Reading refuses what is not in canonical form, and nesting ends at four levels. Default: false. */
  strict?: boolean;
}

/** How many levels of arrays and maps the canonical form has. */
export const canonicalDepth = 4;

const majorOf = (key: Uint8Array) => key[0] >> 5;

/** By major type, then length, then bytes. That is the bytewise order, but for arrays and maps as keys. */
const compareKeys = (a: Uint8Array, b: Uint8Array) =>
  majorOf(a) - majorOf(b) || a.length - b.length || compareBytes(a, b);

/** All of the form but its depth. */
export const canonicalForm = (strict: boolean): Extension[] => [
  // To CTAP2 a float's width is part of its value, so no width is refused.
  deterministic({
    keyOrder: compareKeys,
    check: strict && ['key-order', 'definite-lengths', 'shortest-heads'],
  }),
  restrictTags({ allow: [] }),
];

/** Checks add up, so beside a strict `ctap2()` another that is not strict would have no effect. */
const strictness = /* @__PURE__ */ defineFacet({
  name: 'ctap2 strictness',
  key: Symbol.for('cborkit.ctap2Strictness'),
  combine(all: readonly boolean[]) {
    if (all.includes(true) && all.includes(false))
      throw new ConfigError('ctap2 is given with and without strict: leave one out', { code: 'conflict' });
  },
});

/**
 * The CTAP2 canonical CBOR encoding form. It is always written, and required when reading if `strict`.
 *
 * @param options Whether reading is strict.
 * @example
 * const codec = createCodec({ extensions: [ctap2()] });
 */
export function ctap2(options: Ctap2Options = {}): Extension[] {
  const { strict = false } = checkOptions('ctap2', options, { strict: [true, false] });
  return preset('ctap2', [
    canonicalForm(strict),
    {
      name: 'ctap2',
      provides: [strictness.of(strict)],
      options: { duplicateKeys: 'refuse', maxDepth: strict ? canonicalDepth : undefined },
    },
  ]);
}
