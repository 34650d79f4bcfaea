import type { ReadHooks, SimpleEntry, TagEntry, TypeMapping, WriteHooks } from './extension.js';
import { isObject, type Options, optionRules } from './options.js';

/** A codec's options and extensions, resolved into tables. */
export interface Config extends Readonly<Required<Options>> {
  readonly tags: ReadonlyMap<number | bigint, TagEntry>;
  /** Indexed by simple value. */
  readonly simples: readonly (SimpleEntry | undefined)[];
  /** Keyed by a class's prototype, or by a predicate. */
  readonly types: ReadonlyMap<unknown, TypeMapping>;
  readonly read: Readonly<ReadHooks>;
  readonly write: Readonly<WriteHooks>;
}

const sharedHooks = 'checkBigInt checkFloat checkText checkTag checkKey checkRounding float bytes';

// Every table has every hook, set or not, so that hot code meets one object shape in all codecs.
const hookTable = (names: string) =>
  Object.fromEntries(`${sharedHooks} ${names}`.split(' ').map((name) => [name, undefined]));

/** A fresh configuration with the default options and no extensions. */
export const defaultConfig = (): Config =>
  ({
    tags: new Map(),
    types: new Map(),
    simples: Array(256).fill(undefined),
    read: hookTable('checkHead bytesAsText textAsBytes'),
    write: hookTable('prefix text key fixedBytes object compareKeys'),
    ...Object.fromEntries(
      Object.entries(optionRules).map(([name, rule]) => [name, isObject(rule) ? rule[0] : rule]),
    ),
  }) as unknown as Config;

/** Closes a configuration to changes. */
export function seal(config: Config): Config {
  Object.freeze(config.read);
  Object.freeze(config.write);
  return Object.freeze(config);
}
