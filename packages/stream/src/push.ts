import { CborError, type ItemDecoder } from '@cborkit/core';
import { chunkBytes } from './backlog.js';
import { decoderOf, type PushOptions, streamOptions } from './options.js';
import { more, Parser } from './parser.js';
import type { Chunk } from './source.js';

/** Decodes a CBOR sequence from chunks that are handed to it, without waiting for anything. */
export class PushDecoder<Value = unknown> {
  readonly #decoder: ItemDecoder<Value>;
  readonly #parser: Parser;

  constructor(codec?: ItemDecoder<Value>, options: PushOptions = {}) {
    const { maxItemSize } = streamOptions('PushDecoder', options, 'maxItemSize');
    this.#decoder = decoderOf(codec);
    this.#parser = new Parser(maxItemSize);
  }

  /** How many bytes of the stream have been consumed. */
  get consumed(): number {
    return this.#parser.consumed;
  }

  /** A copy of the bytes that were pushed and not consumed. */
  buffered(): Uint8Array<ArrayBuffer> {
    return this.#parser.buffered();
  }

  /** Copies a chunk in, and gives the items that are now whole. Those not taken come with the next push. */
  push(chunk: Chunk): IterableIterator<Value> {
    if (this.#parser.isLast) this.#fail('reader-closed', 'the decoder has ended');
    this.#parser.backlog.append(chunkBytes(chunk));
    return this.#items();
  }

  /** Says that no more will come. Throws a `TruncatedError` if that is inside an item. */
  end(): void {
    const parser = this.#parser;
    parser.isLast = true;
    if (!parser.backlog.available) return;
    parser.peekItem(this.#decoder);
    this.#fail('unread-items', 'whole items were pushed but not taken');
  }

  *#items(): IterableIterator<Value> {
    while (this.#parser.backlog.available) {
      const value = this.#parser.item(this.#decoder);
      if (value === more) return;
      yield value;
    }
  }

  #fail(code: string, message: string): never {
    throw new CborError(message, { code, offset: this.consumed });
  }
}
