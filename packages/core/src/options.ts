import { ConfigError } from './errors.js';
import { own } from './own.js';
import { isPlain } from './runtime.js';

export interface Options {
  /** Decoded byte strings are copies, or views of the input. */
  bytes?: 'copy' | 'view';
  /** Maps decode as plain objects when every key is text, or always as `Map`s. */
  maps?: 'auto' | 'map';
  /** Floats decode as numbers, or as `Float`s. */
  floats?: 'number' | 'boxed';
  /** A repeated map key is refused, or its first or last value is kept. */
  duplicateKeys?: 'refuse' | 'first' | 'last';
  /** Invalid UTF-8 and lone surrogates are refused, or become U+FFFD. */
  invalidText?: 'refuse' | 'replace';
  /** A tag with no extension decodes as `Tagged`, is refused, or decodes as its content. */
  unknownTags?: 'keep' | 'refuse' | 'unwrap';
  /** Object properties whose value is `undefined` are written, or left out. */
  undefinedProperties?: 'keep' | 'omit';
  /** Each result of `encode` has a buffer of its own, or shares one with other results. */
  output?: 'owned' | 'pooled';
  /** How deep arrays, maps and tags may nest, in both directions. Default: 1,024. */
  maxDepth?: number;
  /** Elements in one decoded array. Default: 50 million. */
  maxArrayLength?: number;
  /** Entries in one decoded map. Default: 8 million. */
  maxMapSize?: number;
  /** Bytes in one decoded text or byte string. Default: 500 million. */
  maxStringSize?: number;
  /** Elements, keys and values inside one decoded item. Default: 100 million. */
  maxItems?: number;
  /** The estimated bytes of heap that one decoded item takes. Default: `auto`, a share of the runtime's heap. */
  maxMemory?: number | 'auto';
}

/**
 * Tight limits for a handler of requests from strangers. They admit messages of about a megabyte.
 *
 * @example
 * const codec = createCodec({ ...untrustedLimits, maxDepth: 16 });
 */
export const untrustedLimits: Readonly<Record<keyof Options & `max${string}`, number>> =
  /* @__PURE__ */ Object.freeze({
    maxDepth: 64,
    maxArrayLength: 1e5,
    maxMapSize: 1e4,
    maxStringSize: 2e6,
    maxItems: 2e5,
    maxMemory: 16e6,
  });

/** For each option, its choices with the default first, or the default of a limit. */
export const optionRules: Record<keyof Options, readonly string[] | number> = {
  bytes: ['copy', 'view'],
  maps: ['auto', 'map'],
  floats: ['number', 'boxed'],
  duplicateKeys: ['refuse', 'first', 'last'],
  invalidText: ['refuse', 'replace'],
  unknownTags: ['keep', 'refuse', 'unwrap'],
  undefinedProperties: ['keep', 'omit'],
  output: ['owned', 'pooled'],
  maxDepth: 1024,
  // The next three stay below what V8 can hold in one array, object and string.
  maxArrayLength: 5e7,
  maxMapSize: 8e6,
  maxStringSize: 5e8,
  maxItems: 1e8,
  maxMemory: ['auto'],
};

/** What an option may be: one of a list, or whatever passes a test. */
export type OptionRule = readonly unknown[] | ((value: unknown) => boolean);

/**
 * Throws a `ConfigError` for an option that has no rule or breaks its rule. `undefined` means unset.
 * Read the options from the copy that it returns, which inherits nothing from a polluted prototype.
 *
 * @param owner The name that the error gives.
 * @param options What the user passed.
 * @param rules For each option, a list of its values or a test.
 * @example
 * const { mode = 'fast' } = checkOptions('myPlugin', options, { mode: ['fast', 'small'] });
 */
export function checkOptions<Given>(owner: string, options: Given, rules: Record<string, OptionRule>): Given;
export function checkOptions(owner: string, options: unknown, rules: Record<string, OptionRule>): void;
export function checkOptions(owner: string, options: unknown, rules: Record<string, OptionRule>): unknown {
  // What a class instance inherits would go unseen.
  if (!isObject(options) || !isPlain(Object.getPrototypeOf(options)))
    failConfig('invalid-option', `${owner}: expected a plain object`);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) failConfig('unknown-option', `${owner}: unknown option ${name}`);
    const rule = rules[name];
    const isTest = isFunction(rule);
    if (value !== undefined && !(isTest ? rule(value) : rule.includes(value))) {
      failConfig(
        'invalid-option',
        `${owner}: ${name} ${isTest ? 'is invalid' : `must be ${rule.join(' or ')}`}`,
      );
    }
  }
  return own(options);
}

export const mapValues = <Value>(table: object, change: (value: unknown) => Value): Record<string, Value> =>
  Object.fromEntries(Object.entries(table).map(([name, value]) => [name, change(value)]));

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

export const isFunction = (value: unknown): value is (...values: never[]) => unknown =>
  typeof value === 'function';

/** Other libraries take options with each call. Here they would be ignored, so they are refused. */
export function refuseCallOptions(options: unknown): void {
  if (isObject(options)) failConfig('unknown-option', 'options belong in createCodec()');
}

export function failConfig(code: string, message: string): never {
  throw new ConfigError(message, { code });
}
