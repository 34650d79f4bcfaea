import { type ItemDecoder, type ItemEncoder, Reader, type ReadItem, Writer } from '@cborkit/core';
import { Feed } from './feed.js';
import { type AbortOptions, decoderOf, encoderOf, streamOptions } from './options.js';
import { failSource, openValues, type Source } from './source.js';

/**
 * The items of a CBOR sequence (RFC 8742), each decoded when it is asked for.
 *
 * @param bytes Encoded items, one after another.
 * @param codec A codec or a bound schema. Default: the core with no extensions.
 * @example
 * [...decodeSequence(Uint8Array.of(1, 0x81, 2))]; // [1, [2]]
 */
export function decodeSequence<Value = unknown>(
  bytes: Uint8Array | ArrayBuffer,
  codec?: ItemDecoder<Value>,
): IterableIterator<Value> {
  const { config, read } = decoderOf(codec);
  return readAll(new Reader(config, bytes ?? (null as never)), read);
}

function* readAll<Value>(reader: Reader, read: ReadItem<Value>): IterableIterator<Value> {
  while (reader.offset < reader.input.length) yield reader.item(read);
}

/**
 * Encodes values one after another, as a CBOR sequence.
 *
 * @param values Any iterable.
 * @param codec A codec or a bound schema. Default: the core with no extensions.
 * @example
 * encodeSequence([1, [2]]); // Uint8Array.of(1, 0x81, 2)
 */
export function encodeSequence<Value = unknown>(
  values: Iterable<Value>,
  codec?: ItemEncoder<Value>,
): Uint8Array<ArrayBuffer> {
  const { config, write } = encoderOf(codec);
  if (!values?.[Symbol.iterator]) failSource('expected an iterable of values');
  const writer = new Writer(config);
  for (const value of values) writer.item(value, write);
  return writer.finish();
}

/**
 * A CBOR sequence with a chunk for each value. A value is taken only when its chunk is asked for.
 *
 * @param values The items to write.
 * @param codec A codec or a bound schema. The default has no extensions.
 * @param options A `signal` that aborts the stream.
 * @example
 * new Response(encodeStream([1, [2, 3]]));
 */
export function encodeStream<Value = unknown>(
  values: Iterable<Value> | AsyncIterable<Value> | ReadableStream<Value>,
  codec?: ItemEncoder<Value>,
  options: AbortOptions = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  const { signal } = streamOptions('encodeStream', options, 'signal');
  const encode = itemEncoder(codec);
  const source = openValues(values) ?? failSource('expected an iterable or a stream of values');
  return new Feed(source as Source<Value>, signal).toStream(encode);
}

/** Makes a function that encodes the items of one sequence, each to bytes of its own. */
export function itemEncoder<Value>(codec?: ItemEncoder<Value>): (value: Value) => Uint8Array<ArrayBuffer> {
  const { config, write } = encoderOf(codec);
  const writer = new Writer(config);
  return (value) => {
    try {
      writer.item(value, write);
    } catch (error) {
      // This lets go of a buffer that has grown.
      writer.finish();
      throw error;
    }
    return writer.finish();
  };
}
