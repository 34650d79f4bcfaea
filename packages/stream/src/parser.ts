import {
  type Config,
  type ItemDecoder,
  LimitError,
  Reader,
  type ReadItem,
  TruncatedError,
} from '@cborkit/core';
import { locate, seek } from '@cborkit/core/kit';
import { Scanner } from '@cborkit/raw';
import { Backlog } from './backlog.js';
import { defaultMaxItemSize, plainDecoder } from './options.js';
import { copyOf } from './state.js';

/** The answer of a step that needs more input. Append some, and ask the same again. */
export const more: unique symbol = /* @__PURE__ */ Symbol('more');
export type More = typeof more;

/** The answer of a step at the clean end of the stream, or of what was entered. */
export const end: unique symbol = /* @__PURE__ */ Symbol('end');
export type End = typeof end;

export type Decoding<Value> = Pick<ItemDecoder<Value>, 'config' | 'read'>;

const hasNoHooks = ({ tags, simples, read }: Config): boolean =>
  !tags.size && !simples.some(Boolean) && !Object.values(read).some(Boolean);

/** Takes items from a backlog as they become whole. It never waits: it answers `more`. */
export class Parser {
  readonly backlog = new Backlog();
  /** No more bytes will come. */
  isLast = false;
  /** After `more`, how many bytes are sure to be needed. */
  wanted = 1;
  protected readonly scanner = new Scanner();
  protected isScanning = false;
  /** How much of the item being scanned has been let go. */
  protected dropped = 0;
  readonly #maxItemSize: number;
  /** About the largest size among recent items; 0 before the first. */
  #usualSize = 0;
  #hasNoHooks = false;
  #reader: Reader | undefined;
  readonly #readers = new WeakMap<Config, Reader>();

  constructor(maxItemSize = defaultMaxItemSize) {
    this.#maxItemSize = maxItemSize;
  }

  get consumed(): number {
    return this.backlog.origin + this.backlog.position;
  }

  buffered(): Uint8Array<ArrayBuffer> {
    return this.backlog.bytes.slice(this.backlog.position);
  }

  /** Whether no item follows. */
  atEnd(): boolean | More {
    return this.isReady() ? !this.backlog.available : more;
  }

  /** Decodes the next item, if one follows. */
  next<Value>(decoding: Decoding<Value>): Value | More | End {
    const atEnd = this.atEnd();
    return atEnd ? (atEnd === more ? more : end) : this.item(decoding);
  }

  /** Decodes the next item. If that fails, nothing is consumed. */
  item<Value>(decoding: Decoding<Value>): Value | More {
    const reader = this.readerAt(decoding.config);
    // Fast, because an item that is likely to be whole is decoded without first looking for its end.
    const isLikelyWhole = this.#usualSize > 0 && this.backlog.available > this.#usualSize * 2;
    if (isLikelyWhole && !this.isScanning && this.isRepeatable(decoding)) {
      try {
        const value = reader.item(decoding.read);
        if (reader.offset - this.backlog.position <= this.#maxItemSize) return this.#consume(reader, value);
      } catch {
        // The scan tells a cut from a fault.
      }
    }
    const value = this.peekItem(decoding, true);
    return value === more ? more : this.#consume(reader, value);
  }

  /** Finds the end of the next item and decodes it. Only if it is to be consumed does the sequence remember it. */
  peekItem<Value>({ config, read }: Decoding<Value>, isConsumed = false): Value | More {
    let isWhole = false;
    let fault: unknown;
    try {
      isWhole = this.scan(config);
    } catch (error) {
      fault = error;
    }
    const reader = this.readerAt(config);
    if (!fault) {
      const size = isWhole ? this.scanner.size : this.scanner.minimum;
      if (size > this.#maxItemSize) {
        this.isScanning = false;
        const message = `over maxItemSize (${this.#maxItemSize})`;
        locate(
          reader,
          this.placed(() => reader.fail(LimitError, 'max-item-size', message)),
        );
      }
      if (!isWhole) return this.want(size - this.backlog.available);
    }
    // The decoder meets a fault too, with its path, unless it finds an earlier one that only it can see.
    const before = copyOf(reader.sequence);
    try {
      const value = reader.item(this.placed(read));
      if (fault) throw fault;
      if (!isConsumed) reader.sequence = before;
      return value;
    } catch (error) {
      reader.sequence = before;
      throw fault && error instanceof TruncatedError && !(fault instanceof TruncatedError) ? fault : error;
    }
  }

  /** At the end of the input, fails if any item that is left is cut off or malformed. */
  checkRest(config: Config): void {
    const reader = this.readerAt(config);
    const scanner = new Scanner();
    for (; reader.offset < reader.input.length; scanner.reset()) {
      locate(reader, () => scanner.scan(reader, reader.offset, true));
    }
  }

  /** Whether a byte is at hand, or none will ever be. If neither, `wanted` is set. */
  isReady(wanted = 1): boolean {
    if (this.backlog.available || this.isLast) return true;
    this.wanted = wanted;
    return false;
  }

  /** Where no user's code can run, nobody can tell if an item that proves to be cut is decoded twice. */
  protected isRepeatable({ read }: Decoding<unknown>): boolean {
    return read === plainDecoder.read && this.#hasNoHooks;
  }

  /** Wraps `read`, so that its errors have the path to where the parser stands. */
  protected placed<Value>(read: ReadItem<Value>): ReadItem<Value> {
    return read;
  }

  protected want(count: number): More {
    this.wanted = count;
    return more;
  }

  protected scan(config: Config): boolean {
    if (!this.isScanning) this.scanner.reset();
    this.isScanning = false;
    const isWhole = locate(this.readerAt(config), this.placed(this.#scanOn));
    this.isScanning = !isWhole;
    return isWhole;
  }

  readonly #scanOn = (reader: Reader) => this.scanner.scan(reader, reader.offset - this.dropped, this.isLast);

  #consume<Value>(reader: Reader, value: Value): Value {
    const size = reader.offset - this.backlog.position;
    this.#usualSize = Math.max(size, this.#usualSize - (this.#usualSize >> 3));
    this.consumeTo(reader.offset);
    return value;
  }

  protected consumeTo(position: number): void {
    if (this.backlog.consumeTo(position)) this.#reader?.reset();
  }

  /** A reader with this configuration, at the first byte that is not consumed. */
  protected readerAt(config: Config): Reader {
    const { backlog } = this;
    const reader = this.#reader?.config === config ? this.#reader : this.#switchReader(config);
    if (reader.input !== backlog.bytes) {
      reader.reset(backlog.bytes);
      reader.origin = backlog.origin;
    }
    seek(reader, backlog.position, 0);
    reader.start = backlog.position;
    return reader;
  }

  #switchReader(config: Config): Reader {
    const reader = this.#readers.get(config) ?? new Reader(config);
    // One stream is one sequence, whichever codecs read its items.
    reader.sequence = (this.#reader ?? reader).sequence;
    this.#reader?.reset();
    this.#reader = reader;
    this.#hasNoHooks = hasNoHooks(config);
    this.#readers.set(config, reader);
    return reader;
  }
}
