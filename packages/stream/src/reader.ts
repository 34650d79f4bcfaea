import { CborError, type ItemDecoder, type ReadItem } from '@cborkit/core';
import { Major } from '@cborkit/core/kit';
import { type Kind, type Raw, type RawValue, readRaw, readRawValue } from '@cborkit/raw';
import { Feed } from './feed.js';
import { type Entered, NestedParser } from './nested-parser.js';
import { decoderOf, plainDecoder, type StreamOptions, streamOptions } from './options.js';
import { type Decoding, type End, end, type More, more } from './parser.js';
import { Pump, type Step } from './pump.js';
import { type ByteSource, openBytes, readSize } from './source.js';
import { textPieces } from './text-pieces.js';

/** Reads items from a source of chunks, one call at a time. Calls that overlap are served in order. */
export class StreamReader<Default = unknown> {
  readonly #decoder: ItemDecoder<Default>;
  readonly #raw: Decoding<Raw>;
  readonly #parser: NestedParser;
  readonly #feed: Feed<Uint8Array>;
  readonly #pump: Pump;
  /** The depth to come out to before the next step, because a loop was left early. */
  #abandonedTo = Infinity;
  #isHandedOver = false;
  /** The error of a skip that failed inside an item. */
  #lost: unknown;

  constructor(source: ByteSource, codec?: ItemDecoder<Default>, options: StreamOptions = {}) {
    const {
      maxItemSize,
      signal,
      exact = false,
    } = streamOptions('StreamReader', options, 'maxItemSize', 'signal', 'exact');
    this.#decoder = decoderOf(codec);
    this.#raw = { config: this.#decoder.config, read: readRaw };
    this.#parser = new NestedParser(maxItemSize);
    this.#feed = new Feed(openBytes(source, exact), signal);
    this.#pump = new Pump(this.#feed, this.#parser, exact);
  }

  /** How many bytes of the stream have been consumed. */
  get consumed(): number {
    return this.#parser.consumed;
  }

  /** A copy of the bytes that were read ahead and not consumed. */
  buffered(): Uint8Array<ArrayBuffer> {
    return this.#parser.buffered();
  }

  /** Whether no item follows, in the stream or in what was entered. */
  atEnd(): Promise<boolean> {
    return this.#once(() => this.#parser.atEnd());
  }

  /** The kind of the next item, not consumed; `undefined` at the end. */
  peekKind(): Promise<Kind | undefined> {
    return this.#once(() => this.#parser.peekKind(this.#decoder.config));
  }

  /** Decodes the next item. If that fails, nothing is consumed. */
  read<Value = Default>(codec?: ItemDecoder<Value>): Promise<Value> {
    return this.#once(() => this.#parser.next(this.#decoderFor(codec)));
  }

  /** Reads the next item undecoded. */
  readRaw(): Promise<Raw> {
    return this.#once(() => this.#parser.next(this.#raw));
  }

  /** Decodes the next item, and keeps its bytes too. */
  readRawValue<Value = Default>(codec?: ItemDecoder<Value>): Promise<RawValue<Value>> {
    return this.#once(() => {
      const { config, read } = this.#decoderFor(codec);
      return this.#parser.next({ config, read: (reader) => readRawValue(reader, read) });
    });
  }

  /** Passes the next item without holding it. */
  skip(): Promise<void> {
    return this.#once(() => this.#skipping(() => this.#parser.skipNext(this.#decoder.config)));
  }

  /** Goes inside the next array, map or tag. Reads then give its parts, keys and values in turn. */
  enter(): Promise<Entered> {
    return this.#once(() => this.#parser.enter(this.#decoder.config));
  }

  /** Skips the rest of what was last entered, and comes out of it. */
  leave(): Promise<void> {
    let depth: number | undefined;
    return this.#once(() => {
      depth ??= this.#depth - 1;
      if (depth < 0) throw this.#error('not-inside', 'nothing was entered');
      return this.#leaveTo(depth);
    });
  }

  /** The items up to the end. Leaving the loop early leaves the reader open. */
  items<Value = Default>(codec?: ItemDecoder<Value>): AsyncIterableIterator<Value> {
    const decoder = this.#decoderFor(codec);
    return this.#pump.iterate(() => this.#prepare() ?? this.#parser.next(decoder));
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<Default> {
    return this.items();
  }

  /** The elements of the next item, an array. */
  elements<Value = Default>(codec?: ItemDecoder<Value>): AsyncIterableIterator<Value> {
    const decoder = this.#decoderFor(codec);
    return this.#parts(Major.Array, () => this.#parser.next(decoder));
  }

  /** The entries of the next item, a map. Keys are not remembered, so one that repeats is given again. */
  entries<Value = Default, Key = unknown>(
    values?: ItemDecoder<Value>,
    keys?: ItemDecoder<Key>,
  ): AsyncIterableIterator<[Key, Value]> {
    const parser = this.#parser;
    const valueDecoder = this.#decoderFor(values);
    const { config } = valueDecoder;
    const rename = config.read.key;
    const readKey: ReadItem = rename ? (reader) => rename(reader.value(), reader) : plainDecoder.read;
    const keyDecoder: Decoding<unknown> = keys ? decoderOf(keys) : { config, read: readKey };
    return this.#parts(Major.Map, () => {
      if (!parser.inside?.isValueDue) {
        const key = parser.next(keyDecoder);
        if (key === more || key === end) return key as More | End;
      }
      const key = parser.inside?.key as Key;
      const value = parser.next(valueDecoder);
      return value === more ? more : [key, value as Value];
    });
  }

  /** The content of the next item, a byte string, in pieces as it arrives. */
  byteChunks(): AsyncIterableIterator<Uint8Array> {
    const { config } = this.#decoder;
    return this.#parts(Major.Bytes, () => {
      const piece = this.#parser.piece(config);
      return typeof piece === 'symbol' || config.bytes === 'view' ? piece : piece.slice();
    });
  }

  /** The content of the next item, a text string, in pieces as it arrives. */
  textChunks(): AsyncIterableIterator<string> {
    return this.#parts(Major.Text, textPieces(this.#parser, this.#decoder.config));
  }

  /** Hands over the bytes read ahead and the rest of the source as one stream, and closes the reader. */
  remaining(): ReadableStream<Uint8Array<ArrayBuffer>> {
    if (this.#isHandedOver) throw this.#closedError();
    if (this.#pump.isBusy) throw this.#error('reader-busy', 'a read is still pending');
    this.#isHandedOver = true;
    // Each chunk is copied, since the source may reuse its buffer.
    return this.#feed.toStream((chunk) => new Uint8Array(chunk), readSize, this.buffered());
  }

  /** Cancels the source, unless it was handed over. Pending and later reads fail. */
  async close(): Promise<void> {
    if (!this.#isHandedOver) await this.#feed.stop(this.#closedError());
  }

  get #depth(): number {
    return this.#parser.inside?.depth ?? 0;
  }

  #decoderFor<Value>(codec?: ItemDecoder<Value>): ItemDecoder<Value> {
    return codec === undefined ? (this.#decoder as ItemDecoder as ItemDecoder<Value>) : decoderOf(codec);
  }

  /** Fails if the reader is closed, and comes out of what a loop has left behind. */
  #prepare(): More | undefined {
    if (this.#isHandedOver) throw this.#closedError();
    if (this.#feed.failure) throw this.#feed.failure.reason;
    if (this.#lost) throw this.#lost;
    if (this.#abandonedTo === Infinity) return undefined;
    if (this.#leaveTo(this.#abandonedTo) === more) return more;
    this.#abandonedTo = Infinity;
    return undefined;
  }

  #leaveTo(depth: number): More | undefined {
    return this.#skipping(() => this.#parser.leaveTo(this.#decoder.config, depth));
  }

  /** A skip that fails inside an item has let go of its start, so every later read fails alike. */
  #skipping<Result>(skip: () => Result): Result {
    try {
      return skip();
    } catch (error) {
      if (this.#parser.isMidItem) this.#lost = error;
      throw error;
    }
  }

  #once<Value>(step: Step<Value>): Promise<Value> {
    return this.#pump.run(() => {
      const result = this.#prepare() ?? step();
      if (result === end) throw this.#endError();
      return result as Value | More;
    });
  }

  /** Enters an item, gives what `step` finds in it, and comes out again. */
  #parts<Value>(major: number, step: Step<Value>): AsyncIterableIterator<Value> {
    let depth: number | undefined;
    return this.#pump.iterate(
      () => {
        if (this.#prepare() === more) return more;
        if (depth === undefined) {
          const entered = this.#parser.enter(this.#decoder.config, major);
          if (entered === more) return more;
          if (entered === end) throw this.#endError();
          depth = this.#depth - 1;
        }
        if (this.#depth !== depth + 1) throw this.#error('not-inside', 'enter and leave are out of step');
        const part = step();
        if (part === end) this.#leaveTo(depth);
        return part;
      },
      () => {
        if (depth !== undefined && depth < this.#depth)
          this.#abandonedTo = Math.min(depth, this.#abandonedTo);
      },
    );
  }

  #endError(): CborError {
    return this.#error('no-more-items', 'no item follows (ask atEnd first)');
  }

  #closedError(): CborError {
    return this.#error('reader-closed', 'the reader is closed');
  }

  #error(code: string, message: string): CborError {
    return new CborError(message, { code, offset: this.consumed });
  }
}
