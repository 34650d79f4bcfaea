import type { Config, Facet } from '@cborkit/core';

interface Outputs {
  /** Set in a deterministic codec. */
  determinism: object;
  /** Whether a `restrictTags` of the codec refuses a tag. */
  tagRefusals: (tag: number) => boolean;
}

/**
 * The output of a facet, or `undefined` if no extension provides to it. A facet with inputs is combined
 * when the codec is made, so its key is enough, and its definition need not be bundled.
 */
export const provided = <Name extends keyof Outputs>(config: Config, name: Name): Outputs[Name] | undefined =>
  config.facet({ key: Symbol.for(`cborkit.${name}`), combine() {} } as unknown as Facet<
    never,
    Outputs[Name]
  >);
