import { type Config, defaultConfig } from './config.js';
import { EncodeError } from './errors.js';
import { refuseCallOptions } from './options.js';
import { blank } from './own.js';
import { type CodecOptions, extendable } from './recipe.js';
import { isUsableMapping, resolveConfig } from './registry.js';
import { asBytes } from './runtime.js';
import { writeValue } from './write/value.js';
import { type WriteItem, Writer } from './write/writer.js';

/** Whatever encodes items: a codec, an encoder or a bound schema. */
export interface ItemEncoder<Value = unknown> {
  readonly config: Config;
  /** Writes one item to a writer that has this `config`. */
  readonly write: WriteItem<Value>;
  /** Encodes one item. The result never changes afterwards. */
  readonly encode: (value: Value) => Uint8Array<ArrayBuffer>;
  /** Encodes one item to the start of `target`, and returns its length. */
  readonly encodeInto: (value: Value, target: Uint8Array) => number;
}

export interface Encoder extends ItemEncoder {
  /** A new encoder with more extensions or other options. */
  readonly extend: (options: CodecOptions) => Encoder;
}

/**
 * Makes `encode` and `encodeInto` from a function that writes one item.
 *
 * @param config The `config` of the codec whose limits and checks apply.
 * @param write Writes exactly one item.
 * @example
 * encoderFor(codec.config, (value: number, writer) => writer.float(value)).encode(1); // f9 3c 00
 */
export function encoderFor<Value>(config: Config, write: WriteItem<Value>): ItemEncoder<Value> {
  let idle: Writer | undefined;
  const run = (value: Value, options: unknown, borrowed: boolean) => {
    refuseCallOptions(options);
    // A hook may call this encoder again: that call finds no idle writer, and makes its own.
    const writer = idle ?? new Writer(config);
    idle = undefined;
    writer.item(value, write);
    const bytes = writer.finish(borrowed);
    writer.sequence = blank();
    // A writer that failed is not used again, so nothing of that call can stay behind.
    idle = writer;
    return bytes;
  };
  return {
    config,
    write,
    encode: (value, options?: unknown) => run(value, options, false),
    encodeInto(value, target, options?: unknown) {
      const bytes = run(value, options, true);
      if (!target || asBytes(target) !== target)
        throw new EncodeError('expected a Uint8Array', { code: 'not-bytes' });
      if (bytes.length > target.length) {
        throw new EncodeError(`the target needs ${bytes.length} bytes`, { code: 'target-too-small' });
      }
      target.set(bytes);
      return bytes.length;
    },
  };
}

/**
 * Makes a codec's writing half. A program that uses only this bundles no decoder.
 *
 * @param options The same as for `createCodec`.
 * @example
 * const { encode } = createEncoder({ undefinedProperties: 'omit' });
 */
export function createEncoder(options: CodecOptions = {}): Encoder {
  return extendable(
    (extensions, rest) => encoderFor(resolveConfig(extensions, rest, undefined, isUsableMapping), writeValue),
    options,
  ) as Encoder;
}

/**
 * Encodes one item, with no extensions.
 *
 * @param value Numbers, strings, bytes, arrays, plain objects and `Map`s, nested in any way.
 * @example
 * encode([1, 2]); // Uint8Array.of(0x82, 1, 2)
 */
export const encode: ItemEncoder['encode'] = /* @__PURE__ */ (() =>
  encoderFor(defaultConfig(), writeValue).encode)();
