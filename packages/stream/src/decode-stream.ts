import type { ItemDecoder } from '@cborkit/core';
import { Feed } from './feed.js';
import { NestedParser } from './nested-parser.js';
import { checkStreamOptions, decoderOf, type StreamOptions } from './options.js';
import { Pump } from './pump.js';
import { type ByteSource, openBytes } from './source.js';

/** The items of a CBOR sequence, from chunks. The source is cancelled if the loop ends early or fails. */
export function decodeStream<Value = unknown>(
  source: ByteSource,
  codec?: ItemDecoder<Value>,
  options: StreamOptions = {},
): AsyncIterableIterator<Value> {
  checkStreamOptions('decodeStream', options, 'maxItemSize', 'signal', 'exact');
  const decoder = decoderOf(codec);
  const parser = new NestedParser(options.maxItemSize);
  const feed = new Feed(openBytes(source, options.exact), options.signal);
  return new Pump(feed, parser, !!options.exact).iterate(
    () => {
      if (feed.failure) throw feed.failure.reason;
      return parser.next(decoder);
    },
    (reason) => feed.stop(reason),
  );
}
