import {
  type Codec,
  type Config,
  checkOptions,
  createCodec,
  type OptionRule,
  type Options,
  type ReadItem,
  Writer,
} from '@cborkit/core';
import { conversions } from '@cborkit/text-tags';
import { plainBignums } from './bignum.js';

export interface JsonOptions {
  /** The codec whose limits and policies apply. An encoder, a decoder or a bound schema will do. */
  codec?: { readonly config: Config };
  /** Refuses what the other format cannot hold, where the default is to substitute or convert. */
  strict?: boolean;
  /** What a repeated key does. Default: as in the codec. */
  duplicateKeys?: Options['duplicateKeys'];
  /** Spaces for each level of the JSON written, up to 10, or a tab. Default: 0, all on one line. */
  indent?: number | '\t';
  /** Bignums become exact JSON numbers, or the strings of RFC 8949 section 6.1. Default: `number`. */
  bignums?: 'number' | 'base64url';
  /** How many times its own size references may add to the work on an item. Default: 8. */
  maxExpansion?: number;
  /** Decimal digits in one integer, since converting them takes more than linear time. Default: 100,000. */
  maxDigits?: number;
}

/** Options, checked and with their defaults. */
export interface Settings extends Readonly<Required<Omit<JsonOptions, 'codec'>>> {
  readonly config: Config;
  /** Integers that `JSON.parse` would round become strings. */
  readonly safeIntegers: boolean;
  /** The tag whose encoding spells bytes that have no expected encoding. */
  readonly bytesTag: number;
  /** Reads a byte string that is a key as a field name. */
  readonly bytesAsText: ReadItem | undefined;
}

export const isLimit = (value: unknown) => typeof value === 'number' && value >= 0;

export const isCodec = (value: unknown): value is { config: Config } =>
  (value as Partial<Codec> | null)?.config?.tags instanceof Map;

const rules: Record<keyof JsonOptions, OptionRule> = {
  codec: isCodec,
  strict: [true, false],
  duplicateKeys: ['refuse', 'first', 'last'],
  indent: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, '\t'],
  bignums: ['number', 'base64url'],
  maxExpansion: isLimit,
  maxDigits: isLimit,
};

let fallback: Codec | undefined;

/** The codec used when none is given: the core, with integers of any size. */
export function defaultCodec(): Codec {
  fallback ??= createCodec({ extensions: plainBignums() });
  return fallback;
}

/** A writer with no hooks, to serve as a buffer that is reused. */
export const plainWriter = (): Writer => new Writer(defaultCodec().config);

/** Checks the options of a function, which may have rules of its own, and gives them without what they inherit. */
export const checked = <Given extends JsonOptions>(
  owner: string,
  options: Given,
  ownRules?: Record<string, OptionRule>,
): Given => checkOptions(owner, options, ownRules ? { ...rules, ...ownRules } : rules);

/** Fills in the defaults of options that were `checked`. */
export function settle(options: JsonOptions): Settings {
  const { config } = options.codec ?? defaultCodec();
  return {
    config,
    strict: options.strict ?? false,
    duplicateKeys: options.duplicateKeys ?? config.duplicateKeys,
    indent: options.indent ?? 0,
    bignums: options.bignums ?? 'number',
    maxExpansion: options.maxExpansion ?? 8,
    maxDigits: options.maxDigits ?? 100_000,
    safeIntegers: false,
    bytesTag: 21,
    bytesAsText: config.facet(conversions).bytesAsText,
  };
}

/** Keeps the last thing made for each codec, so that calls with like settings reuse its buffers. */
export function reusing<Product>(make: (settings: Settings) => Product): (settings: Settings) => Product {
  const made = new WeakMap<Config, { settings: Settings; product: Product }>();
  return (settings) => {
    let last = made.get(settings.config);
    if (!last || !isAlike(last.settings, settings)) {
      last = { settings, product: make(settings) };
      made.set(settings.config, last);
    }
    return last.product;
  };
}

function isAlike(a: Settings, b: Settings): boolean {
  const values = Object.values(b);
  return Object.values(a).every((value, index) => value === values[index]);
}
