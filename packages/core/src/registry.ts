import { type Config, defaultConfig, seal } from './config.js';
import type { ClassMapping, Extension, Extensions, PredicateMapping } from './extension.js';
import {
  checkOptions,
  failConfig,
  isFunction,
  isObject,
  type OptionRule,
  type Options,
  optionRules,
} from './options.js';
import { isArgument, isSimple, narrow } from './ranges.js';

export interface CodecOptions extends Options {
  extensions?: Extensions;
}

type Hook = (...values: unknown[]) => unknown;
type Rules = Record<string, OptionRule>;

const isLimit = (value: unknown) => typeof value === 'number' && value >= 0;
const mapValues = (table: object, toRule: (value: unknown) => OptionRule): Rules =>
  Object.fromEntries(Object.entries(table).map(([name, value]) => [name, toRule(value)]));

const flatten = (extensions: Extensions = []): Extension[] =>
  ([extensions] as unknown[]).flat(Infinity) as Extension[];

function requireOptions(given: unknown): void {
  if (!isObject(given) || Array.isArray(given))
    failConfig('invalid-option', 'expected { extensions, ...options }');
}

/** Checks options and extensions, and resolves them into tables. */
export function resolveConfig(given: CodecOptions): Config {
  requireOptions(given);
  const { extensions, ...options } = given;
  const config = defaultConfig();
  const tags = config.tags as Map<unknown, unknown>;
  const types = config.types as Map<unknown, unknown>;
  const simples = config.simples as unknown[];
  const optionChecks = mapValues(optionRules, (rule) => (isObject(rule) ? (rule as string[]) : isLimit));

  const claims = new Map<unknown, [owner: string, value: unknown]>();
  for (const extension of new Set<Extension>([...flatten(extensions), { name: 'options', options }])) {
    const name = extension?.name;
    if (!isObject(extension) || typeof name !== 'string') {
      failConfig('invalid-extension', 'an extension is an object with a name');
    }
    checkOptions(name, extension, {
      name: [name],
      overrides: [true, false],
      tags: Array.isArray,
      simples: Array.isArray,
      types: Array.isArray,
      options: isObject,
      read: isObject,
      write: isObject,
    });
    const claim = <Value>(label: string, value: Value, isValid: unknown, key: unknown = label): Value => {
      if (!isValid) failConfig('invalid-extension', `${name}: ${label} is invalid`);
      const earlier = claims.get(key);
      if (earlier && earlier[1] !== value && !extension.overrides) {
        failConfig('conflict', `${earlier[0]} and ${name} both claim ${label}`);
      }
      claims.set(key, [name, value]);
      return value;
    };
    const merge = (
      group: string,
      target: object,
      values = {},
      rules: Rules = mapValues(target, () => isFunction),
    ) => {
      const table = target as Record<string, unknown>;
      checkOptions(name, values, rules);
      for (const [key, value] of Object.entries<Hook | undefined>(values)) {
        if (value === undefined) continue;
        const earlier = table[key] as Hook | undefined;
        if (!key.startsWith('check')) table[key] = claim(`${group}.${key}`, value, true);
        else table[key] = earlier ? both(earlier, value) : value;
      }
    };

    // Entries are copied, so that changing an extension later cannot change the codec.
    for (const entry of extension.tags ?? []) {
      const copy = { ...entry };
      claim(`tag ${copy.tag}`, entry, isArgument(copy.tag) && (copy.context || isFunction(copy.read)));
      tags.set(narrow(copy.tag), copy);
    }
    for (const entry of extension.simples ?? []) {
      const copy = { ...entry };
      claim(`simple value ${copy.simple}`, entry, isSimple(copy.simple) && copy.read === entry.read);
      simples[copy.simple] = copy;
    }
    for (const entry of extension.types ?? []) {
      const copy: Partial<ClassMapping & PredicateMapping> = { ...entry };
      const key = copy.class?.prototype ?? copy.test;
      claim(`type ${copy.class?.name ?? 'test'}`, entry, key && isFunction(copy.write), key);
      types.set(key, copy);
    }
    merge('options', config, extension.options, optionChecks);
    merge('read', config.read, extension.read);
    merge('write', config.write, extension.write);
  }
  return seal(config);
}

const both =
  (first: Hook, second: Hook): Hook =>
  (a, b, c, d) => {
    first(a, b, c, d);
    second(a, b, c, d);
  };

/** The options of a codec that extends another: extensions add up, and later options win. */
export function extender(base: CodecOptions): (more: CodecOptions) => CodecOptions {
  const snapshot = { ...base, extensions: flatten(base.extensions) };
  return (more) => {
    requireOptions(more);
    return { ...snapshot, ...more, extensions: [snapshot.extensions, flatten(more.extensions)] };
  };
}
