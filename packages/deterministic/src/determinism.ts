import { defineFacet, type Facet, type FloatWidth } from '@cborkit/core';
import type { KeyOrder } from './key-order.js';

export const allRules = [
  'key-order',
  'definite-lengths',
  'shortest-heads',
  'shortest-floats',
  'shortest-bignums',
] as const;

export type DeterministicRule = (typeof allRules)[number];

/** What a deterministic codec writes. */
export interface Determinism {
  readonly keyOrder: KeyOrder | 'any';
}

/** Set in a deterministic codec, and `undefined` in any other. Whatever writes by itself must ask it first. */
export const determinism: Facet<Determinism, Determinism | undefined> = /* @__PURE__ */ defineFacet({
  name: 'determinism',
  key: /* @__PURE__ */ Symbol.for('cborkit.determinism'),
  combine: (all) => Object.freeze(all.filter(({ keyOrder }) => keyOrder !== 'any').at(-1) ?? all[0]),
});

// This is the facet of @cborkit/strict-float, reached by its key so that neither package needs the other.
export const fixedFloatWidth: Facet<FloatWidth, FloatWidth | undefined> = /* @__PURE__ */ defineFacet({
  name: 'fixedFloatWidth',
  key: /* @__PURE__ */ Symbol.for('cborkit.fixedFloatWidth'),
  combine: (all) => all.at(-1),
});
