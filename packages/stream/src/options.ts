import {
  ConfigError,
  checkOptions,
  createDecoder,
  createEncoder,
  type ItemDecoder,
  type ItemEncoder,
  type OptionRule,
} from '@cborkit/core';

export interface PushOptions {
  /** The most bytes that one item may take. Default: 512 MiB. */
  maxItemSize?: number;
}

export interface AbortOptions {
  /** Aborting cancels the source, and fails the stream with the signal's reason. */
  signal?: AbortSignal;
}

export interface StreamOptions extends PushOptions, AbortOptions {
  /** Never asks the source for a byte past the item. It needs a file handle, a byte stream or a BYOB reader. */
  exact?: boolean;
}

// Just above the core's default for one string, so that by default a stream refuses what `decode` refuses.
export const defaultMaxItemSize = 0x2000_0000;

const rules: Record<keyof StreamOptions, OptionRule> = {
  maxItemSize: (size) => typeof size === 'number' && size >= 1,
  signal: (signal) => typeof (signal as AbortSignal | null)?.addEventListener === 'function',
  exact: [true, false],
};

/** Checks the options of the function named `owner`, and returns them without what they inherit. */
export function streamOptions(
  owner: string,
  options: StreamOptions,
  ...names: (keyof StreamOptions)[]
): StreamOptions {
  return checkOptions(owner, options, Object.fromEntries(names.map((name) => [name, rules[name]])));
}

export const plainDecoder: ItemDecoder = /* @__PURE__ */ createDecoder();
const plainEncoder: ItemEncoder = /* @__PURE__ */ createEncoder();

export function decoderOf<Value>(given = plainDecoder as ItemDecoder<Value>): ItemDecoder<Value> {
  if (!given?.config || typeof given.read !== 'function') failCodec();
  return given;
}

export function encoderOf<Value>(given = plainEncoder as ItemEncoder<Value>): ItemEncoder<Value> {
  if (!given?.config || typeof given.write !== 'function') failCodec();
  return given;
}

function failCodec(): never {
  throw new ConfigError('expected a codec or a bound schema; options come after it', {
    code: 'invalid-codec',
  });
}
