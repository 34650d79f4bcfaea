import { type Config, defaultConfig } from './config.js';
import type { ClassMapping, Extension, PredicateMapping } from './extension.js';
import type { Facet, FacetInput } from './facet.js';
import {
  checkOptions,
  failConfig,
  isFunction,
  isObject,
  mapValues,
  type OptionRule,
  type Options,
  optionRules,
} from './options.js';
import { own } from './own.js';
import { isArgument, isSimple, narrow } from './ranges.js';
import { isPlain } from './runtime.js';

type Mapping = Partial<ClassMapping & PredicateMapping>;
type Hook = (...values: unknown[]) => unknown;

const isLimit = (value: unknown) => typeof value === 'number' && value >= 0;
const nameOf = ({ name, partOf }: Extension) => (partOf ? `${partOf} (its ${name})` : name);

/** Compares plain objects and arrays by content, and all else by identity. */
const isSame = (a: unknown, b: unknown): boolean =>
  Object.is(a, b) ||
  ([a, b].every((one) => isObject(one) && (Array.isArray(one) || isPlain(Object.getPrototypeOf(one)))) &&
    Object.keys({ ...(a as object), ...(b as object) }).every((key) =>
      isSame((a as never)[key], (b as never)[key]),
    ));

/** Whatever writes passes this to `resolveConfig`. A mapping that fails it would never run. */
export const isUsableMapping = ({ class: type, test, write, sees }: Mapping): boolean =>
  (type ? !test && !!type.prototype : isFunction(test)) &&
  isFunction(write) &&
  [undefined, 'instances', 'objects', 'all'].includes(sees);

// Every table has every hook, set or not, so that hot code meets one object shape in all codecs.
const hookTable = (names: string) =>
  Object.fromEntries(
    `checkBigInt checkFloat checkText checkTag checkKey checkRounding item value float bytes map key ${names}`
      .split(' ')
      .map((name) => [name, undefined]),
  );

const refuseChange = () => failConfig('immutable', 'immutable: use extend()');

class Table<Key, Value> extends Map<Key, Value> {
  override set = refuseChange;
  override delete = refuseChange;
  override clear = refuseChange;
}

/** Checks options and extensions, and resolves them into tables that cannot be changed. */
export function resolveConfig(
  extensions: Extension[],
  options: Options,
  readBack?: Config['readBack'],
  isUsable?: (mapping: Mapping) => boolean,
): Config {
  const provided: FacetInput[] = [];
  const outputs = new Map<symbol, unknown>();
  const active: Extension[] = [];
  const claims = new Map<unknown, [owner: Extension, value: unknown]>();
  const config = {
    ...defaultConfig(),
    read: hookTable('checkHead bytesAsText textAsBytes entry open string reference'),
    write: hookTable('prefix fixedBytes compareKeys text object array fallback'),
    readBack,
    facet<Input, Output>({ key, combine }: Facet<Input, Output>): Output {
      if (!outputs.has(key)) {
        const inputs = provided
          .filter((entry) => entry.facet.key === key)
          .map((entry) => entry.input as Input);
        outputs.set(key, combine(inputs, config));
      }
      return outputs.get(key) as Output;
    },
  };

  for (const extension of [...extensions, own({ name: 'options', options }) as Extension]) {
    const { name, settings, overrides } = extension;
    const agrees = (other: Extension, a: unknown, b: unknown) =>
      other.name === name && !overrides ? isSame(a, b) : a === b;
    if (active.some((other) => other.name === name && agrees(other, other.settings, settings))) continue;
    active.push(extension);

    const claim = <Value>(label: string, value: Value, isValid: unknown, key: unknown = label): Value => {
      if (!isValid) failConfig('invalid-extension', `${name}: ${label} is invalid`);
      const [owner, claimed] = claims.get(key) ?? [];
      if (owner && !overrides && !agrees(owner, claimed, value)) {
        failConfig(
          'conflict',
          `${nameOf(owner)} and ${nameOf(extension)} both claim ${label}: leave one out, or add overrides: true`,
        );
      }
      claims.set(key, [extension, value]);
      return value;
    };
    const merge = (
      group: 'options' | 'read' | 'write',
      target: object,
      rules: Record<string, OptionRule> = mapValues(target, () => isFunction),
    ) => {
      const table = target as Record<string, Hook | undefined>;
      for (const [key, value] of Object.entries(checkOptions(name, extension[group] ?? {}, rules))) {
        if (value === undefined) continue;
        const earlier = table[key];
        if (!key.includes('check')) table[key] = claim(`${group}.${key}`, value as Hook, true);
        else table[key] = earlier ? both(earlier, value as Hook) : (value as Hook);
      }
    };

    // Entries are copied, so that changing an extension later cannot change the codec.
    for (const entry of extension.tags ?? []) {
      const copy = Object.freeze(own(entry));
      claim(`tag ${copy.tag}`, entry, isArgument(copy.tag) && (copy.context || isFunction(copy.read)));
      (config.tags as Map<unknown, unknown>).set(narrow(copy.tag), copy);
    }
    for (const entry of extension.simples ?? []) {
      const copy = Object.freeze(own(entry));
      // A method that a class instance inherits would be lost, and the value refused.
      claim(
        `simple value ${copy.simple}`,
        entry,
        isSimple(copy.simple) && (copy.read || !isFunction(entry.read)),
      );
      if (!config.simples.length) config.simples = Array(256).fill(undefined);
      (config.simples as unknown[])[copy.simple] = copy;
    }
    for (const entry of extension.types ?? []) {
      const copy = Object.freeze(own(entry)) as Mapping;
      const key = copy.class?.prototype ?? copy.test;
      claim(`type ${copy.class?.name ?? 'test'}`, entry, isUsable?.(copy) ?? key, key);
      (config.types as Map<unknown, unknown>).set(key, copy);
    }
    for (const entry of extension.provides ?? [])
      provided.push(claim('provides', entry, entry?.facet, entry));
    merge('options', config, {
      ...mapValues(optionRules, (rule) => (isObject(rule) ? (rule as string[]) : isLimit)),
      maxMemory: (value) => value === 'auto' || isLimit(value),
    });
    merge('read', config.read);
    merge('write', config.write);
  }
  config.tags = new Table(config.tags);
  config.types = new Table(config.types);
  Object.freeze(config);
  for (const entry of provided) config.facet(entry.facet);
  Object.values(config).map(Object.freeze);
  return config;
}

const both =
  (first: Hook, second: Hook): Hook =>
  (a, b, c, d) => {
    first(a, b, c, d);
    second(a, b, c, d);
  };
