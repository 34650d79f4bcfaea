import {
  ConfigError,
  defineFacet,
  type Facet,
  type FloatWidth,
  type ReadHooks,
  type WriteHooks,
} from '@cborkit/core';
import { sharedFacet } from '@cborkit/core/kit';

/** The one width in which a codec writes every float, or `undefined` if it has none. */
export const fixedFloatWidth: Facet<FloatWidth, FloatWidth | undefined> = /* @__PURE__ */ sharedFacet(
  'cborkit.fixedFloatWidth',
  (all) => all.at(-1),
);

/** The checks to run before a number is rounded for a typed field, in each direction. They refuse by throwing. */
export interface Rounding {
  readonly read: ReadHooks['checkRounding'];
  readonly write: WriteHooks['checkRounding'];
}

const inTurn = <Args extends unknown[]>(checks: (((...given: Args) => void) | undefined)[]) =>
  checks.some(Boolean)
    ? (...given: Args) => {
        for (const check of checks) check?.(...given);
      }
    : undefined;

/** What a codec does about rounding. The hooks named `checkRounding` are another way to add to it. */
export const rounding: Facet<Partial<Rounding>, Rounding> = /* @__PURE__ */ sharedFacet(
  'cborkit.rounding',
  (all, { read, write }) => ({
    read: inTurn([read.checkRounding, ...all.map((checks) => checks.read)]),
    write: inTurn([write.checkRounding, ...all.map((checks) => checks.write)]),
  }),
);

// This is a facet of @cborkit/deterministic, reached by its key so that neither package needs the other.
const shortestFloats: Facet<boolean, boolean> = /* @__PURE__ */ sharedFacet('cborkit.shortestFloats', (all) =>
  all.includes(true),
);

/** Refuses a codec whose floats would need two forms at once. */
export const widthAgreement: Facet<FloatWidth, void> = /* @__PURE__ */ defineFacet({
  name: 'widthAgreement',
  combine(widths, config) {
    const other = config.facet(shortestFloats)
      ? 'the rule shortest-floats of deterministic() or a preset'
      : widths.some((width) => width !== widths[0]) && 'the width of another strictFloat() or a preset';
    if (other)
      throw new ConfigError(`strictFloat: a fixed width contradicts ${other}: leave one out`, {
        code: 'conflict',
      });
  },
});
