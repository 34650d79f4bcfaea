import type { ItemDecoder } from '@cborkit/core';
import { Feed } from './feed.js';
import { NestedParser } from './nested-parser.js';
import { decoderOf, type StreamOptions, streamOptions } from './options.js';
import { Pump } from './pump.js';
import { type ByteSource, openBytes } from './source.js';

/** The items of a CBOR sequence, from chunks. The source is cancelled if the loop ends early or fails. */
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
  const parser = new NestedParser(maxItemSize);
  const feed = new Feed(openBytes(source, exact), signal);
  return new Pump(feed, parser, exact).iterate(
    () => {
      if (feed.failure) throw feed.failure.reason;
      return parser.next(decoder);
    },
    (reason) => feed.stop(reason),
  );
}
