import type { Facet } from '@cborkit/core';
import { sharedFacet } from '@cborkit/core/kit';

/** Says that an extension reads some tags by what came before them. */
export interface LookBack {
  /** How far back it looks: within one top-level item, or across the items of a sequence. */
  readonly scope: 'item' | 'sequence';
  /** The tags that would be misread in a part of an item that is read alone. */
  readonly tags?: readonly number[];
}

/** The extensions that look back. Where there is one, what is skipped still goes through the codec's tags. */
export const lookBack: Facet<LookBack, readonly LookBack[]> = /* @__PURE__ */ sharedFacet(
  'cborkit.lookBack',
  (all) => all,
);
