import type { ItemDecoder, ItemEncoder } from '@cborkit/core';
import { chunkBytes } from './backlog.js';
import { decodeStream } from './decode-stream.js';
import { Feed } from './feed.js';
import { type AbortOptions, checkStreamOptions, encoderOf, type PushOptions } from './options.js';
import { type Chunk, openValues, type Source } from './source.js';

/** A `TransformStream` from chunks of a CBOR sequence to its items. */
export function decoderStream<Value = unknown>(
  codec?: ItemDecoder<Value>,
  options: PushOptions & AbortOptions = {},
): TransformStream<Chunk, Value> {
  checkStreamOptions('decoderStream', options, 'maxItemSize', 'signal');
  // The copy is made before the write settles, after which the writer may reuse its buffer.
  const chunks = new TransformStream<Chunk, Uint8Array>({
    transform: (chunk, controller) => controller.enqueue(new Uint8Array(chunkBytes(chunk))),
  });
  const items = decodeStream(chunks.readable, codec, options);
  // Items are pulled one at a time. Queued ones would be unbounded, and lost when a later one fails.
  const readable = new ReadableStream<Value>(
    {
      async pull(controller) {
        const { done, value } = await items.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel: async () => void (await items.return?.()),
    },
    { highWaterMark: 0 },
  );
  return withReadable(chunks, readable);
}

/** A `TransformStream` from values to a CBOR sequence, with a chunk for each. */
export function encoderStream<Value = unknown>(
  codec?: ItemEncoder<Value>,
  options: AbortOptions = {},
): TransformStream<Value, Uint8Array<ArrayBuffer>> {
  checkStreamOptions('encoderStream', options, 'signal');
  const encoder = encoderOf(codec);
  // Encoded before the write settles, after which the writer may change the value.
  const chunks = new TransformStream<Value, Uint8Array<ArrayBuffer>>({
    transform: (value, controller) => controller.enqueue(encoder.encode(value)),
  });
  const source = openValues(chunks.readable) as Source<Uint8Array<ArrayBuffer>>;
  return withReadable(
    chunks,
    new Feed(source, options.signal).toStream((chunk) => chunk),
  );
}

const withReadable = <In, Out>(stream: TransformStream<In, Uint8Array>, readable: ReadableStream<Out>) =>
  Object.defineProperty(stream, 'readable', { value: readable }) as unknown as TransformStream<In, Out>;
