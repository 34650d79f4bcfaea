import { type Config, defaultConfig, seal } from './config.js';
import { EncodeError } from './errors.js';
import { refuseCallOptions } from './options.js';
import { type CodecOptions, extender, resolveConfig } from './registry.js';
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

/** Makes `encode` and `encodeInto` from a function that writes one item. */
export function encoderFor<Value>(config: Config, write: WriteItem<Value>): ItemEncoder<Value> {
  let idle: Writer | undefined;
  const run = <Result>(value: Value, take: (writer: Writer) => Result) => {
    // A hook may call this encoder again: that call finds no idle writer, and makes its own.
    const writer = idle ?? new Writer(config);
    idle = undefined;
    try {
      writer.item(value, write);
      return take(writer);
    } finally {
      idle = writer;
    }
  };
  return {
    config,
    write,
    encode(value, options?: unknown) {
      refuseCallOptions(options);
      return run(value, finish);
    },
    encodeInto: (value, target) =>
      run(value, (writer) => {
        const bytes = writer.finish(true);
        if (!(bytes.length <= target?.length)) {
          throw new EncodeError(`the target needs ${bytes.length} bytes`, { code: 'target-too-small' });
        }
        target.set(bytes);
        return bytes.length;
      }),
  };
}

const finish = (writer: Writer) => writer.finish();

/** A codec's writing half. */
export function createEncoder(options: CodecOptions = {}): Encoder {
  const config = resolveConfig(options);
  const extended = extender(options);
  return Object.freeze({
    ...encoderFor(config, writeValue),
    extend: (more: CodecOptions) => createEncoder(extended(more)),
  });
}

/** Encodes one item, with no extensions. */
export const encode: ItemEncoder['encode'] = /* @__PURE__ */ (() =>
  encoderFor(seal(defaultConfig()), writeValue).encode)();
