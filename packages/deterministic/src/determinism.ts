import type { Facet, FloatWidth } from '@cborkit/core';
import { sharedFacet } from '@cborkit/core/kit';
import type { KeyOrder } from './key-order.js';

export const allRules = [
  'key-order',
  'definite-lengths',
  'shortest-heads',
  'shortest-floats',
  'shortest-bignums',
] as const;

export type DeterministicRule = (typeof allRules)[number];

/** What a deterministic codec writes, and what it requires when reading. */
export interface Determinism {
  readonly keyOrder: KeyOrder | 'any';
  /** The rules that decoding enforces. */
  readonly checks: readonly DeterministicRule[];
}

/** Set in a deterministic codec, and `undefined` in any other. Whatever writes by itself must ask it first. */
export const determinism: Facet<Determinism, Determinism | undefined> = /* @__PURE__ */ sharedFacet(
  'cborkit.determinism',
  (all) =>
    all[0] && {
      keyOrder: all.filter(({ keyOrder }) => keyOrder !== 'any').at(-1)?.keyOrder ?? 'any',
      checks: all.flatMap(({ checks }) => checks),
    },
);

// This is the facet of @cborkit/strict-float, reached by its key so that neither package needs the other.
export const fixedFloatWidth: Facet<FloatWidth, FloatWidth | undefined> = /* @__PURE__ */ sharedFacet(
  'cborkit.fixedFloatWidth',
  (all) => all.at(-1),
);

/** True where the rule `shortest-floats` was asked for by name. `strictFloat` then refuses to fix a width. */
export const shortestFloats: Facet<boolean, boolean> = /* @__PURE__ */ sharedFacet(
  'cborkit.shortestFloats',
  (all) => all.includes(true),
);
