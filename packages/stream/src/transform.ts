import type { ItemDecoder, ItemEncoder } from '@cborkit/core';
import { chunkBytes } from './backlog.js';
import { Coupling } from './coupling.js';
import { type AbortOptions, decoderOf, type PushOptions, streamOptions } from './options.js';
import { more, Parser } from './parser.js';
import { itemEncoder } from './sequence.js';
import type { Chunk } from './source.js';

// Items are decoded this many bytes ahead of the reader, so that the write that brought a fault is the
// one that fails. All the items of a large chunk at once could fill the heap.
const decodedAhead = 65_536;

/**
 * A `TransformStream` from chunks of a CBOR sequence to its items. Every item before a fault is delivered.
 *
 * @param codec A codec or a bound schema. Default: the core with no extensions.
 * @param options `maxItemSize` bounds one item, and `signal` fails both sides.
 * @example
 * for await (const item of response.body.pipeThrough(decoderStream())) console.log(item);
 */
export function decoderStream<Value = unknown>(
  codec?: ItemDecoder<Value>,
  options: PushOptions & AbortOptions = {},
): TransformStream<Chunk, Value> {
  const { maxItemSize, signal } = streamOptions('decoderStream', options, 'maxItemSize', 'signal');
  const decoder = decoderOf(codec);
  const parser = new Parser(maxItemSize);
  return new Coupling<Chunk, Value>(
    {
      take: (chunk) => parser.backlog.append(chunkBytes(chunk)),
      give(emit) {
        const limit = parser.consumed + decodedAhead;
        while (parser.backlog.available) {
          if (parser.consumed > limit) return true;
          const value = parser.item(decoder);
          if (value === more) break;
          emit(value);
        }
        return false;
      },
      end() {
        parser.isLast = true;
      },
      checkRest: () => parser.checkRest(decoder.config),
    },
    signal,
  ).stream;
}

/**
 * A `TransformStream` from values to a CBOR sequence, with a chunk for each value.
 *
 * @param codec A codec or a bound schema. Default: the core with no extensions.
 * @param options `signal` fails both sides.
 * @example
 * await values.pipeThrough(encoderStream()).pipeTo(socket.writable);
 */
export function encoderStream<Value = unknown>(
  codec?: ItemEncoder<Value>,
  options: AbortOptions = {},
): TransformStream<Value, Uint8Array<ArrayBuffer>> {
  const { signal } = streamOptions('encoderStream', options, 'signal');
  const encode = itemEncoder(codec);
  const encoded: Uint8Array<ArrayBuffer>[] = [];
  return new Coupling<Value, Uint8Array<ArrayBuffer>>(
    {
      take: (value) => void encoded.push(encode(value)),
      give(emit) {
        for (const chunk of encoded.splice(0)) emit(chunk);
        return false;
      },
    },
    signal,
  ).stream;
}
