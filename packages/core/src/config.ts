import type { ReadHooks, SimpleEntry, TagEntry, TypeMapping, WriteHooks } from './extension.js';
import type { Facet } from './facet.js';
import { isObject, mapValues, type Options, optionRules } from './options.js';
import { blank } from './own.js';

/** A codec's options and extensions, resolved into tables. Nothing in it can be changed. */
export interface Config extends Readonly<Required<Options>> {
  readonly tags: ReadonlyMap<number | bigint, TagEntry>;
  /** Indexed by simple value. It is empty when no extension claims one. */
  readonly simples: readonly (SimpleEntry | undefined)[];
  /** Keyed by a class's prototype, or by a predicate. */
  readonly types: ReadonlyMap<unknown, TypeMapping>;
  readonly read: Readonly<ReadHooks>;
  readonly write: Readonly<WriteHooks>;
  /** What the extensions provide to a facet, combined. */
  readonly facet: <Input, Output>(facet: Facet<Input, Output>) => Output;
  /** @internal Decodes what was written, in a codec that can. */
  readonly readBack?: (bytes: Uint8Array) => unknown;
}

/** A fresh configuration with the default options and no extensions. */
export const defaultConfig = (): Config =>
  ({
    tags: new Map(),
    types: new Map(),
    simples: [],
    read: blank(),
    write: blank(),
    facet(facet: Facet<unknown, unknown>) {
      return facet.combine([], this as Config);
    },
    readBack: undefined,
    ...mapValues(optionRules, (rule) => (isObject(rule) ? (rule as string[])[0] : rule)),
  }) as unknown as Config;
