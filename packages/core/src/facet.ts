import type { Config } from './config.js';
import { checkOptions, failConfig, isFunction } from './options.js';

export interface FacetDefinition<Input, Output> {
  readonly name: string;
  /**
   * Joins what the extensions provide, in their order, once for each codec. The list may be empty.
   * Throw a `ConfigError` for inputs that contradict each other or the rest of `config`.
   */
  combine(inputs: readonly Input[], config: Config): Output;
  /** A `Symbol.for(...)` here makes the ESM and the CJS copy of a package mean the same facet. */
  readonly key?: symbol;
}

/** One contribution to a facet, for an extension's `provides`. */
export interface FacetInput {
  readonly facet: Facet<unknown, unknown>;
  readonly input: unknown;
}

/** An extension point. Extensions provide inputs to it, and `config.facet` gives them combined. */
export interface Facet<Input, Output> extends FacetDefinition<Input, Output> {
  readonly key: symbol;
  of(input: Input): FacetInput;
}

/**
 * Adds an extension point, through which extensions tell each other things.
 *
 * @param definition The facet's name, and how its inputs combine.
 * @example
 * const names = defineFacet({ name: 'names', combine: (all: readonly string[]) => all.join() });
 * createCodec({ extensions: [{ name: 'a', provides: [names.of('a')] }] }).config.facet(names); // 'a'
 */
export function defineFacet<Input, Output>(definition: FacetDefinition<Input, Output>): Facet<Input, Output> {
  const { name, combine, key } = checkOptions('defineFacet', definition, {
    name: Boolean,
    combine: isFunction,
    key: Boolean,
  });
  if (!name || !combine) failConfig('invalid-option', 'defineFacet: give name and combine');
  const facet: Facet<Input, Output> = Object.freeze({
    name,
    combine,
    key: key ?? Symbol(name),
    of: (input: Input) => ({ facet, input }),
  });
  return facet;
}
