import { CborError, encoderFor, type ItemDecoder, type ItemEncoder, Reader } from '@cborkit/core';
import { encoderWith } from '../from-json/encoder.js';
import type { JsonInput } from '../from-json/source.js';
import { defaultCodec, isCodec, type JsonOptions, type Settings, settle } from '../options.js';
import { decoderWith } from '../to-json/decoder.js';
import { dialectOf } from './dialect.js';
import { restorer } from './restorer.js';

/** What `JSON.stringify` and `JSON.parse` carry unchanged. */
export type JsonValue = null | boolean | number | string | JsonValue[] | { [key: string]: JsonValue };

export interface EncodeJsonOptions<Value> extends JsonOptions {
  /** The codec, encoder or bound schema that writes the value. */
  codec?: ItemEncoder<Value>;
}

export interface DecodeJsonOptions<Value> extends JsonOptions {
  /** The codec, decoder or bound schema that reads the value. */
  codec?: ItemDecoder<Value>;
}

const needing = (method: string) => ({
  codec: (value: unknown) => isCodec(value) && typeof Reflect.get(value, method) === 'function',
});

function print<Value>(owner: string, value: Value, options: EncodeJsonOptions<Value>, safeIntegers: boolean) {
  const settings = settle(owner, options, needing('encode'));
  const { printing, bytesTag } = dialectOf(settings.config);
  const bytes = (options.codec ?? defaultCodec()).encode(value);
  return withoutOffset(() =>
    decoderWith({ ...settings, config: printing, bytesTag, safeIntegers }).decode(bytes),
  );
}

function parse<Value>(
  owner: string,
  options: DecodeJsonOptions<Value>,
  toCbor: (settings: Settings) => Uint8Array,
) {
  const settings = settle(owner, options, needing('read'));
  const dialect = dialectOf(settings.config);
  const reader = new Reader(settings.config, toCbor({ ...settings, config: dialect.parsing }));
  reader.context.fromJson = restorer(dialect);
  return withoutOffset(() => reader.item((options.codec ?? defaultCodec()).read)) as Value;
}

/** An offset would point into CBOR that the caller never sees. The path stays. */
function withoutOffset<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (error instanceof CborError) {
      error.message = error.message.replace(` at offset ${error.offset}`, '');
      delete error.offset;
    }
    throw error;
  }
}

/** A value as JSON text, in the form that a codec or a bound schema gives it. */
export function encodeJson<Value = unknown>(
  value: NoInfer<Value>,
  options: EncodeJsonOptions<Value> = {},
): string {
  return print('encodeJson', value, options, false);
}

/** JSON text as a value. A bound schema gets its bytes, tags and integer keys back. */
export function decodeJson<Value = unknown>(json: JsonInput, options: DecodeJsonOptions<Value> = {}): Value {
  return parse('decodeJson', options, (settings) => encoderWith(settings).encode(json));
}

/** As `encodeJson`, but to a JSON-safe value. An integer beyond 53 bits becomes a decimal string. */
export function toJsonValue<Value = unknown>(
  value: NoInfer<Value>,
  options: EncodeJsonOptions<Value> = {},
): JsonValue {
  return JSON.parse(print('toJsonValue', value, options, true));
}

/** As `decodeJson`, but from a JSON-safe value. */
export function fromJsonValue<Value = unknown>(
  json: JsonValue,
  options: DecodeJsonOptions<Value> = {},
): Value {
  return parse('fromJsonValue', options, ({ config }) =>
    encoderFor(config, (value, writer) => writer.value(value)).encode(json),
  );
}
