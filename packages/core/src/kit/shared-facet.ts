import type { Facet } from '../facet.js';

/**
 * Short for `defineFacet({ name, key: Symbol.for(name), combine })`, and smaller in a bundle. Every copy of
 * a package then means the same facet, so start the name with that of your project.
 *
 * @param name The facet's name, which no other project may use.
 * @param combine Joins what the extensions provide, once for each codec.
 * @example
 * const units = sharedFacet('acme.units', (all: readonly string[]) => all.at(-1) ?? 'metric');
 */
export function sharedFacet<Input, Output>(
  name: string,
  combine: Facet<Input, Output>['combine'],
): Facet<Input, Output> {
  const facet: Facet<Input, Output> = Object.freeze({
    name,
    combine,
    key: Symbol.for(name),
    of: (input: Input) => ({ facet, input }),
  });
  return facet;
}
