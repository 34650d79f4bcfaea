import type {
  Extension,
  Extensions,
  ReadHooks,
  SimpleEntry,
  TagEntry,
  TypeMapping,
  WriteHooks,
} from './extension.js';
import { checkOptions, failConfig, isObject, type OptionRule, type Options, optionRules } from './options.js';

export interface CodecOptions extends Options {
  extensions?: Extensions;
}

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

type Hook = (...values: unknown[]) => unknown;

const isFunction = (value: unknown) => typeof value === 'function';
const isLimit = (value: unknown) => typeof value === 'number' && value >= 0;
const sharedHooks = 'checkBigInt checkFloat checkText checkTag checkKey checkRounding float bytes';
const readHooks = `${sharedHooks} checkHead bytesAsText textAsBytes`;
const writeHooks = `${sharedHooks} prefix text key fixedBytes object compareKeys`;

// Every table has every hook, set or not, so that hot code meets one object shape in all codecs.
const hookTable = <Value>(names: string, value?: Value) =>
  Object.fromEntries(names.split(' ').map((name) => [name, value as Value]));

/** Whether `value` is an integer that a head can hold. */
export const isArgument = (value: unknown): value is number | bigint =>
  typeof value === 'bigint'
    ? BigInt.asUintN(64, value) === value
    : Number.isSafeInteger(value) && (value as number) >= 0;

/** Whether `value` is the number of a simple value. */
export const isSimple = (value: number): boolean => value === (value & 255) && value >> 3 !== 3;

/** A number when the integer is safe, so that equal integers are equal keys. */
export const narrow = (value: number | bigint): number | bigint =>
  Number.isSafeInteger(Number(value)) ? Number(value) : value;

export const flatten = (extensions: Extensions = []): Extension[] =>
  ([extensions] as unknown[]).flat(Infinity) as Extension[];

export function resolveConfig(given: CodecOptions): Config {
  if (!isObject(given) || Array.isArray(given))
    failConfig('invalid-option', 'expected { extensions, ...options }');
  const { extensions, ...options } = given;
  const tags = new Map();
  const types = new Map();
  const simples = Array(256).fill(undefined);
  const read = hookTable(readHooks);
  const write = hookTable(writeHooks);
  const config: Record<string, unknown> = { tags, types, simples, read, write };
  const rules: Record<string, OptionRule> = {};
  for (const [name, rule] of Object.entries(optionRules)) {
    config[name] = isObject(rule) ? rule[0] : rule;
    rules[name] = isObject(rule) ? rule : isLimit;
  }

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
    const merge = (table: Record<string, unknown>, group: string, groupRules: typeof rules, values = {}) => {
      checkOptions(name, values, groupRules);
      for (const [key, value] of Object.entries<Hook | undefined>(values)) {
        if (value === undefined) continue;
        const earlier = table[key] as Hook | undefined;
        if (!key.startsWith('check')) table[key] = claim(`${group}.${key}`, value, true);
        else table[key] = earlier ? both(earlier, value) : value;
      }
    };

    // Entries are copied, so that changing an extension later cannot change the codec.
    for (const entry of extension.tags ?? []) {
      const isValid = isArgument(entry?.tag) && (entry.context || isFunction(entry.read));
      const copy = { ...claim(`tag ${entry?.tag}`, entry, isValid) };
      tags.set(narrow(entry.tag), copy);
    }
    for (const entry of extension.simples ?? []) {
      const copy = { ...claim(`simple value ${entry?.simple}`, entry, entry && isSimple(entry.simple)) };
      simples[entry.simple] = copy;
    }
    for (const entry of (extension.types ?? []) as (TypeMapping & Partial<Record<string, Hook>>)[]) {
      const key = entry?.class?.prototype ?? entry?.test;
      const isValid = key && isFunction(entry.write);
      types.set(key, { ...claim(`type ${entry?.class?.name ?? 'test'}`, entry, isValid, key) });
    }
    merge(config, 'options', rules, extension.options);
    merge(read, 'read', hookTable(readHooks, isFunction), extension.read);
    merge(write, 'write', hookTable(writeHooks, isFunction), extension.write);
  }
  return Object.freeze({ ...config }) as unknown as Config;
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
  return (more) => ({ ...snapshot, ...more, extensions: [snapshot.extensions, flatten(more.extensions)] });
}
