import {
  CborError,
  type Config,
  compareBytes,
  encoderFor,
  type ItemDecoder,
  type ItemEncoder,
  Reader,
  UnacceptableItemError,
  type WriteItem,
} from '@cborkit/core';
import { encoderWith } from '../from-json/encoder.js';
import type { JsonInput } from '../from-json/source.js';
import { checked, isCodec, type JsonOptions, type Settings, settle } from '../options.js';
import { decoderWith } from '../to-json/decoder.js';
import { defaultCodec } from './default-codec.js';
import { dialectOf } from './dialect.js';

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
  const given = checked(owner, options, needing('write'));
  const codec = given.codec ?? defaultCodec();
  const settings = settle(Object.assign(given, { codec }));
  const { writing, printing, bytesTag, bytesAsText } = dialectOf(settings.config);
  const { encode } = encoderOf(writing[+settings.strict], codec.write);
  const bytes = encode(value);
  const json = withoutOffset(() =>
    decoderWith({ ...settings, config: printing, bytesTag, bytesAsText, safeIntegers }).decode(bytes),
  );
  // A schema promises the value back, and only reading tells which member of a union its JSON becomes.
  if (settings.strict && isSchema(codec)) {
    const message = 'JSON cannot hold this value: the schema would not read it back';
    let cause: unknown;
    try {
      if (
        !compareBytes(encode(parse(settings, codec, (parsing) => encoderWith(parsing).encode(json))), bytes)
      )
        return json;
    } catch (error) {
      cause = error;
    }
    throw new UnacceptableItemError(message, { code: 'not-json', path: [], cause });
  }
  return json;
}

const isSchema = <Value>(codec: ItemEncoder<Value>): codec is ItemEncoder<Value> & ItemDecoder<Value> =>
  Object.hasOwn(codec, 'read') && !Object.hasOwn(codec, 'extend');

const encoders = /* @__PURE__ */ new WeakMap<Config, WeakMap<object, unknown>>();

/** Encoders are kept, so that calls reuse their buffers. */
function encoderOf<Value>(config: Config, write: WriteItem<Value>): ItemEncoder<Value> {
  const byWrite = encoders.get(config) ?? new WeakMap();
  const encoder = byWrite.get(write) ?? encoderFor(config, write);
  encoders.set(config, byWrite.set(write, encoder));
  return encoder as ItemEncoder<Value>;
}

function parse<Value>(
  settings: Settings,
  codec: ItemDecoder<Value>,
  toCbor: (parsing: Settings) => Uint8Array,
): Value {
  const { parsing, reading } = dialectOf(settings.config);
  const reader = new Reader(reading, toCbor({ ...settings, config: parsing }));
  return withoutOffset(() => reader.item(codec.read));
}

function read<Value>(
  owner: string,
  options: DecodeJsonOptions<Value>,
  toCbor: (parsing: Settings) => Uint8Array,
) {
  const given = checked(owner, options, needing('read'));
  const codec = given.codec ?? defaultCodec();
  return parse(settle(Object.assign(given, { codec })), codec, toCbor) as Value;
}

/** An offset would point into CBOR that the caller never sees. The path stays. */
function withoutOffset<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (error instanceof CborError && !Object.isFrozen(error)) {
      error.message = error.message.replace(` at offset ${error.offset}`, '');
      delete error.offset;
    }
    throw error;
  }
}

/**
 * A value as JSON text, in the form that a codec or a bound schema gives it.
 *
 * @param value Whatever the codec encodes.
 * @param options With `strict`, a value that would not come back is refused.
 * @example
 * encodeJson({ key: Uint8Array.of(1, 2, 3) }); // '{"key":"AQID"}'
 */
export function encodeJson<Value = unknown>(
  value: NoInfer<Value>,
  options: EncodeJsonOptions<Value> = {},
): string {
  return print('encodeJson', value, options, false);
}

/**
 * JSON text as a value. A bound schema gets its bytes, tags and integer keys back.
 *
 * @param json A string, or its bytes in UTF-8 or UTF-16.
 * @param options The codec or bound schema that reads the value.
 * @example
 * decodeJson('"AQID"', { codec: s.bind(s.bytes()) }); // Uint8Array.of(1, 2, 3)
 */
export function decodeJson<Value = unknown>(json: JsonInput, options: DecodeJsonOptions<Value> = {}): Value {
  return read('decodeJson', options, (settings) => encoderWith(settings).encode(json));
}

/**
 * As `encodeJson`, but to a JSON-safe value. An integer beyond 53 bits becomes a decimal string.
 *
 * @param value What the codec or the schema encodes.
 * @param options The same as for `encodeJson`.
 * @example
 * toJsonValue({ id: Uint8Array.of(1, 2, 3) }); // { id: 'AQID' }
 */
export function toJsonValue<Value = unknown>(
  value: NoInfer<Value>,
  options: EncodeJsonOptions<Value> = {},
): JsonValue {
  return JSON.parse(print('toJsonValue', value, options, true));
}

/**
 * As `decodeJson`, but from a JSON-safe value.
 *
 * @param json A value such as `JSON.parse` gives.
 * @param options The same as for `decodeJson`.
 * @example
 * fromJsonValue('AQID', { codec: s.bind(s.bytes()) }); // Uint8Array.of(1, 2, 3)
 */
export function fromJsonValue<Value = unknown>(
  json: JsonValue,
  options: DecodeJsonOptions<Value> = {},
): Value {
  return read('fromJsonValue', options, ({ config }) => encoderOf(config, defaultCodec().write).encode(json));
}
