import {
  type Config,
  type ItemDecoder,
  LimitError,
  Reader,
  type ReadItem,
  TruncatedError,
} from '@cborkit/core';
import { kindOf, readRaw, Scanner, skipItem } from '@cborkit/raw';
import { Backlog } from './backlog.js';
import { defaultMaxItemSize, plainDecoder } from './options.js';

/** The answer of a step that needs more input. Append some, and ask the same again. */
export const more: unique symbol = /* @__PURE__ */ Symbol('more');
export type More = typeof more;

export type Decoding<Value> = Pick<ItemDecoder<Value>, 'config' | 'read'>;

/** An array, map, tag or string that the parser is inside. */
export interface Enclosure {
  readonly depth: number;
  /** What enclosing tags have set. */
  readonly context: Record<string, unknown>;
  /** The keys and indexes that lead to the next item. */
  path(): unknown[];
}

const longestHead = 9;

const hasNoHooks = ({ tags, simples, read }: Config): boolean =>
  !tags.size && !simples.some(Boolean) && !Object.values(read).some(Boolean);

/** Takes items from a backlog as they become whole. It never waits: it answers `more`. */
export class Parser {
  readonly backlog = new Backlog();
  /** No more bytes will come. */
  isLast = false;
  /** After `more`, how many bytes are sure to be needed. */
  wanted = 1;
  inside: Enclosure | undefined;
  readonly #maxItemSize: number;
  readonly #scanner = new Scanner();
  #isScanning = false;
  /** How much of an item `skip` has let go. */
  #dropped = 0;
  /** About the largest size among recent items; 0 before the first. */
  #usualSize = 0;
  #hasNoHooks = false;
  #wasInside = false;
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

  /** Decodes the next item. If that fails, nothing is consumed. */
  item<Value>(decoding: Decoding<Value>): Value | More {
    const reader = this.#readerAt(decoding.config);
    // Where no user's code can run, nobody can tell if an item that proves to be cut is decoded twice.
    const isRepeatable = decoding.read === plainDecoder.read ? this.#hasNoHooks : decoding.read === readRaw;
    // Fast, because an item that is likely to be whole is decoded without first looking for its end.
    const isLikelyWhole = this.#usualSize > 0 && this.backlog.available > this.#usualSize * 2;
    if (isRepeatable && !this.#isScanning && isLikelyWhole) {
      try {
        const value = reader.item(decoding.read);
        if (reader.offset - this.backlog.position <= this.#maxItemSize) return this.#consume(reader, value);
      } catch {
        // The scan tells a cut from a fault.
      }
    }
    const value = this.peekItem(decoding);
    return value === more ? more : this.#consume(reader, value);
  }

  /** Finds the end of the next item and decodes it, but does not consume it. */
  peekItem<Value>({ config, read }: Decoding<Value>): Value | More {
    let isWhole = false;
    let fault: unknown;
    try {
      isWhole = this.#scan(config);
    } catch (error) {
      fault = error;
    }
    if (!fault) {
      const size = isWhole ? this.#scanner.size : this.#scanner.minimum;
      if (size > this.#maxItemSize) this.#failSize(config);
      if (!isWhole) return this.#want(size - this.backlog.available);
    }
    // The decoder meets a fault too, with its path, unless it finds an earlier one that only it can see.
    const reader = this.#readerAt(config);
    let value: Value;
    try {
      value = this.#run(reader, read);
    } catch (error) {
      throw fault && error instanceof TruncatedError && !(fault instanceof TruncatedError) ? fault : error;
    }
    if (fault) throw fault;
    return value;
  }

  #consume<Value>(reader: Reader, value: Value): Value {
    const size = reader.offset - this.backlog.position;
    this.#usualSize = Math.max(size, this.#usualSize - (this.#usualSize >> 3));
    this.#consumeTo(reader.offset);
    return value;
  }

  #consumeTo(position: number): void {
    if (this.backlog.consumeTo(position)) this.#reader?.reset();
  }

  /** At the end of the input, fails if any item that is left is cut off or malformed. */
  checkRest(config: Config): void {
    const reader = this.#readerAt(config);
    while (reader.offset < reader.input.length) reader.item(skipItem);
  }

  /** Passes the next item, and lets go of its bytes on the way. */
  skip(config: Config): undefined | More {
    const { backlog } = this;
    const isWhole = this.#scan(config);
    const passed = Math.min(this.#scanner.size - this.#dropped, backlog.available);
    this.#consumeTo(backlog.position + passed);
    this.#dropped = isWhole ? 0 : this.#dropped + passed;
    return isWhole ? undefined : this.#want(this.#scanner.minimum - this.#dropped - backlog.available);
  }

  /** Whether a skip has stopped inside an item, where nothing else can be read. */
  get isMidItem(): boolean {
    return this.#dropped > 0;
  }

  /** Runs `read` once the next head is whole or known to be bad, and consumes what it reads. */
  head<Value>(config: Config, read: ReadItem<Value>): Value | More {
    const { bytes, position, available } = this.backlog;
    if (!this.isLast && kindOf(bytes, position) === 'invalid') {
      // Padding mends a head that was only cut.
      const padded = new Uint8Array(longestHead).fill(0xff);
      padded.set(bytes.subarray(position, position + longestHead));
      if (!available || kindOf(padded) !== 'invalid') return this.#want(1);
    }
    return this.step(config, read);
  }

  /** Runs `read` over the bytes at hand, and consumes what it reads. */
  step<Value>(config: Config, read: ReadItem<Value>): Value {
    const reader = this.#readerAt(config);
    const value = this.#run(reader, read);
    // A scan that was given up must not go on from another place.
    if (reader.offset !== this.backlog.position) this.#isScanning = false;
    this.#consumeTo(reader.offset);
    return value;
  }

  /** Whether a byte is at hand, or none will ever be. If neither, `wanted` is set. */
  isReady(wanted = 1): boolean {
    if (this.backlog.available || this.isLast) return true;
    this.wanted = wanted;
    return false;
  }

  #want(count: number): More {
    this.wanted = count;
    return more;
  }

  #scan(config: Config): boolean {
    if (!this.#isScanning) this.#scanner.reset();
    this.#isScanning = false;
    const isWhole = this.#run(this.#readerAt(config), this.#scanOn);
    this.#isScanning = !isWhole;
    return isWhole;
  }

  readonly #scanOn = (reader: Reader) =>
    this.#scanner.scan(reader, reader.offset - this.#dropped, this.isLast);

  #failSize(config: Config): void {
    this.#isScanning = false;
    this.step(config, (reader) =>
      reader.fail(LimitError, 'max-item-size', `over maxItemSize (${this.#maxItemSize})`),
    );
  }

  #run<Value>(reader: Reader, read: ReadItem<Value>): Value {
    const { inside } = this;
    if (!inside) return reader.item(read);
    return reader.item(() => {
      try {
        return read(reader);
      } catch (error) {
        for (const key of inside.path().reverse()) reader.under(key, error);
        throw error;
      }
    });
  }

  #readerAt(config: Config): Reader {
    const { backlog, inside } = this;
    const reader = this.#reader?.config === config ? this.#reader : this.#switchReader(config);
    if (reader.input !== backlog.bytes) {
      reader.reset(backlog.bytes);
      reader.origin = backlog.origin;
    }
    reader.start = reader.offset = backlog.position;
    if (inside || this.#wasInside) reader.context = { ...inside?.context };
    this.#wasInside = !!inside;
    reader.depth = inside ? inside.depth : 0;
    return reader;
  }

  #switchReader(config: Config): Reader {
    this.#reader?.reset();
    this.#reader = this.#readers.get(config) ?? new Reader(config);
    this.#reader.context = {};
    this.#hasNoHooks = hasNoHooks(config);
    this.#readers.set(config, this.#reader);
    return this.#reader;
  }
}
