import type { ItemDecoder } from '@cborkit/core';
import { Feed } from './feed.js';
import { decoderOf, type StreamOptions, streamOptions } from './options.js';
import { Parser } from './parser.js';
import { Pump } from './pump.js';
import { type ByteSource, openBytes } from './source.js';

/**
 * The items of a CBOR sequence, from chunks. The source is cancelled if the loop ends early or fails.
 *
 * @param source An iterable or an async iterable of chunks, a Web or Node stream, or a file handle.
 * @param codec A codec or a bound schema. Default: the core with no extensions.
 * @param options `maxItemSize` bounds one item, `signal` stops the reading, and `exact` never reads ahead.
 * @example
 * for await (const item of decodeStream(response.body)) console.log(item);
 */
export function decodeStream<Value = unknown>(
  source: ByteSource,
  codec?: ItemDecoder<Value>,
  options: StreamOptions = {},
): AsyncIterableIterator<Value> {
  const {
    maxItemSize,
    signal,
    exact = false,
  } = streamOptions('decodeStream', options, 'maxItemSize', 'signal', 'exact');
  const decoder = decoderOf(codec);
  const parser = new Parser(maxItemSize);
  const feed = new Feed(openBytes(source, exact), signal);
  return new Pump(feed, parser, exact).iterate(
    () => {
      if (feed.failure) throw feed.failure.reason;
      return parser.next(decoder);
    },
    (reason) => feed.stop(reason),
  );
}
