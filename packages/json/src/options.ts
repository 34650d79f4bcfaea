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
  maxDigits: isLimit,
};

let plain: Codec | undefined;

const plainCodec = () => (plain ??= createCodec());

/** A writer with no hooks, to serve as a buffer that is reused. */
export const plainWriter = (): Writer => new Writer(plainCodec().config);

/** Checks the options of a function, which may have rules of its own, and gives them without what they inherit. */
export const checked = <Given extends JsonOptions>(
  owner: string,
  options: Given,
  ownRules?: Record<string, OptionRule>,
): Given => checkOptions(owner, options, ownRules ? { ...rules, ...ownRules } : rules);

/** Fills in the defaults of options that were `checked`. */
export function settle(options: JsonOptions): Settings {
  const { config } = options.codec ?? plainCodec();
  return {
    config,
    strict: options.strict ?? false,
    duplicateKeys: options.duplicateKeys ?? config.duplicateKeys,
    indent: options.indent ?? 0,
    bignums: options.bignums ?? 'number',
    maxDigits: options.maxDigits ?? 100_000,
    safeIntegers: false,
    bytesTag: 21,
    bytesAsText: config.facet(conversions).bytesAsText,
  };
}

/**
 * Keeps the last product for each codec, and a worker for it, so that calls with like settings reuse their
 * buffers. A hook may convert too: that call finds no idle worker, and gets its own.
 */
export function reusing<Worker, Product>(
  Worker: new (settings: Settings) => Worker,
  make: (config: Config, borrow: <Result>(use: (worker: Worker) => Result) => Result) => Product,
): (settings: Settings) => Product {
  const made = new WeakMap<Config, [Settings, Product]>();
  return (settings) => {
    const last = made.get(settings.config);
    if (last && isAlike(last[0], settings)) return last[1];
    let idle: Worker | undefined;
    const product = make(settings.config, (use) => {
      const worker = idle ?? new Worker(settings);
      idle = undefined;
      const result = use(worker);
      // A worker that failed is not used again, so nothing of that call can stay behind.
      idle = worker;
      return result;
    });
    made.set(settings.config, [settings, Object.freeze(product)]);
    return product;
  };
}

function isAlike(a: Settings, b: Settings): boolean {
  for (const name in a) if (a[name as keyof Settings] !== b[name as keyof Settings]) return false;
  return true;
}
