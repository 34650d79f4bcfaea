import type { Config } from './config.js';
import type { Facet, FacetInput } from './facet.js';
import { failConfig } from './options.js';

const refuse = () => failConfig('immutable', 'a codec cannot be changed: use extend()');

class Table<Key, Value> extends Map<Key, Value> {
  override set = refuse;
  override delete = refuse;
  override clear = refuse;
}

/** Closes a configuration to changes, and combines the facets that have inputs. */
export function seal(draft: Config, provided: FacetInput[], finish: (config: Config) => void): Config {
  const outputs = new Map<symbol, unknown>();
  const config: Config = {
    ...draft,
    tags: new Table(draft.tags),
    types: new Table(draft.types),
    facet<Input, Output>({ key, combine }: Facet<Input, Output>) {
      if (!outputs.has(key)) {
        const inputs = provided.filter(({ facet }) => facet.key === key).map(({ input }) => input as Input);
        outputs.set(key, combine(inputs, config));
      }
      return outputs.get(key) as Output;
    },
  };
  finish(config);
  for (const part of [config, ...Object.values(config)]) Object.freeze(part);
  for (const { facet } of provided) config.facet(facet);
  return config;
}
