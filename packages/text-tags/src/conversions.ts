import type { Facet, ReadHooks, WriteHooks } from '@cborkit/core';
import { sharedFacet } from '@cborkit/core/kit';

/** How strings and bytes stand for each other in a typed destination. One that is `undefined` is not offered. */
export type Conversions = Readonly<
  Pick<ReadHooks, 'bytesAsText' | 'textAsBytes'> & Pick<WriteHooks, 'fixedBytes'>
>;

/** A codec's conversions. The last one provided counts, and the hook of the same name stands in for a missing one. */
export const conversions: Facet<Conversions, Conversions> = /* @__PURE__ */ sharedFacet(
  'cborkit.conversions',
  (all, { read: { bytesAsText, textAsBytes }, write: { fixedBytes } }) =>
    Object.assign({ bytesAsText, textAsBytes, fixedBytes }, ...all),
);
