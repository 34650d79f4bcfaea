import { type Config, isArgument, isSimple, narrow } from '../config.js';
import { Cursor } from '../cursor.js';
import { type CborError, EncodeError, UnacceptableItemError } from '../errors.js';
import type { ClassMapping, PredicateMapping } from '../extension.js';
import { type FloatWidth, toHalf } from '../float.js';
import { asBytes } from '../runtime.js';
import type { EncodedKey } from './keys.js';
import { KnownKeys } from './known-keys.js';
import { encodeAscii, encodeUtf8, isWellFormed } from './utf8.js';
import { writeValue } from './value.js';

/** Writes `value` as one item. */
export type WriteItem<Value = unknown> = (value: Value, writer: Writer) => void;

const initialSize = 16384;
// A longer result is copied even in pooled mode, where it would use up the pool.
const maxPooled = 4096;
const keptSize = 1 << 20;
// Values rarely nest this deep, and a cycle always does: only from here on are they watched.
const watchedDepth = 32;

const headLength = (argument: number) => (argument < 24 ? 1 : argument < 256 ? 2 : argument < 65536 ? 3 : 5);

/** A growing buffer of CBOR. Each method writes one piece, under the limits and checks of a codec. */
export class Writer extends Cursor {
  /** The buffer. `reserve` may replace it. */
  output = new Uint8Array(initialSize);
  /** The same buffer, for writing words. */
  view = new DataView(this.output.buffer);
  /** Where the bytes that `finish` will return start. */
  #start = 0;
  /** @internal Whether keys are written as they come: no hook changes, checks or orders them. */
  hasPlainKeys: boolean;
  /** @internal */
  predicates: PredicateMapping[];
  /** @internal Whether a mapping may claim plain objects and arrays. */
  testsPlain: boolean;
  /** @internal */
  testsPrimitives: boolean;
  /** @internal */
  knownKeys = new KnownKeys();
  #buffer = this.output.buffer;
  #capacity = initialSize;
  #watchFrom = 0;
  #ancestors: unknown[] = [];
  #large: WeakRef<Uint8Array<ArrayBuffer>> | undefined;

  constructor(config: Config) {
    super(config);
    const { write } = config;
    const mappings = [...config.types.values()] as (PredicateMapping & Partial<ClassMapping>)[];
    this.predicates = mappings.filter((mapping) => !mapping.class);
    this.testsPrimitives = this.predicates.some(({ sees }) => sees === 'all');
    this.testsPlain = mappings.some(({ class: type, sees }) =>
      type ? [Object, Array].includes(type.prototype?.constructor as never) : sees !== 'instances',
    );
    this.hasPlainKeys =
      !(
        write.key ||
        write.text ||
        write.checkKey ||
        write.compareKeys ||
        write.object ||
        this.testsPrimitives
      ) && config.invalidText === 'refuse';
    this.#watchFrom = Math.min(watchedDepth, config.maxDepth);
  }

  /** Writes one top-level item. On failure nothing of it stays, and the error is a located `CborError`. */
  item<Value>(value: Value, write: WriteItem<Value>): void {
    // Whoever transfers a pooled result takes the pool along.
    if (this.#start && !this.output.length) this.#restart();
    const { offset, depth } = this;
    if (this.knownKeys.isStale) this.knownKeys = new KnownKeys();
    try {
      if (!depth) this.config.write.prefix?.(this);
      write(value, this);
    } catch (thrown) {
      const watchFrom = this.#watchFrom;
      const error: CborError = this.located(thrown, EncodeError);
      this.offset = offset;
      this.depth = depth;
      this.#ancestors = [];
      if (watchFrom && (error.code === 'cycle' || error.code === 'max-depth')) {
        // Watching from the top finds the shortest path to a cycle.
        this.#watchFrom = 0;
        try {
          this.item(value, write);
        } catch (again) {
          if ((again as CborError).code === 'cycle') throw again;
        } finally {
          this.#watchFrom = watchFrom;
          this.offset = offset;
        }
      }
      throw error;
    }
  }

  /** Hands over what was written, as the `output` option says. A `borrowed` result lasts until the next write. */
  finish(borrowed = false): Uint8Array<ArrayBuffer> {
    const { output, offset } = this;
    const start = this.#start;
    const isPooled = !borrowed && this.config.output === 'pooled' && offset - start < maxPooled;
    const bytes =
      borrowed || isPooled
        ? new Uint8Array(this.#buffer, start, offset - start)
        : output.slice(start, offset);
    if (isPooled) this.#start = offset;
    else this.offset = this.#start;
    if (this.#ancestors.length) this.#ancestors = [];
    if (output.length > keptSize || this.#start > initialSize - 512) {
      // A large buffer is reused while it is at hand, but not kept alive. A pooled one belongs to its results.
      if (!this.#start) this.#large = new WeakRef(output);
      this.#restart();
    }
    return bytes;
  }

  #restart(): void {
    this.#use(new Uint8Array(initialSize));
    this.offset = this.#start = 0;
  }

  /** Makes room for `length` more bytes. */
  reserve(length: number): void {
    if (this.offset + length > this.#capacity) this.#grow(this.offset + length);
  }

  #grow(size: number): void {
    const large = this.#large?.deref();
    const output = large && large.length >= size ? large : new Uint8Array(size * 2);
    this.#large = undefined;
    output.set(this.output.subarray(0, this.offset));
    this.#use(output);
  }

  #use(output: Uint8Array<ArrayBuffer>): void {
    this.output = output;
    this.#capacity = output.length;
    this.#buffer = output.buffer;
    this.view = new DataView(this.#buffer);
  }

  /** Writes any value as the codec encodes it. */
  value(value: unknown): void {
    writeValue(value, this);
  }

  /** Writes one byte as it is. */
  byte(byte: number): void {
    this.reserve(1);
    this.output[this.offset++] = byte;
  }

  /** Writes bytes as they are. */
  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.output.set(bytes, this.offset);
    this.offset += bytes.length;
  }

  /** Writes a key from `encodeKeys`. */
  key(key: EncodedKey): void {
    const { words } = key;
    this.reserve(words.length * 4);
    const { view, offset } = this;
    for (let index = 0; index < words.length; index++) view.setInt32(offset + index * 4, words[index], true);
    this.offset = offset + key.bytes.length;
  }

  /** Writes the shortest head for an argument that is a safe, unsigned integer. */
  head(major: number, argument: number): void {
    this.reserve(9);
    const { view, offset } = this;
    const initial = major << 5;
    if (argument < 24) {
      view.setUint8(offset, initial | argument);
      this.offset = offset + 1;
    } else {
      this.#longHead(view, offset, initial, argument);
    }
  }

  #longHead(view: DataView, offset: number, initial: number, argument: number): void {
    if (argument < 256) {
      view.setUint16(offset, ((initial | 24) << 8) | argument);
      this.offset = offset + 2;
    } else if (argument < 65536) {
      view.setUint8(offset, initial | 25);
      view.setUint16(offset + 1, argument);
      this.offset = offset + 3;
    } else if (argument < 2 ** 32) {
      view.setUint8(offset, initial | 26);
      view.setUint32(offset + 1, argument);
      this.offset = offset + 5;
    } else {
      view.setUint8(offset, initial | 27);
      view.setUint32(offset + 1, argument / 2 ** 32);
      view.setUint32(offset + 5, argument);
      this.offset = offset + 9;
    }
  }

  /** Writes the shortest head for any 64-bit argument. */
  wideHead(major: number, argument: number | bigint): void {
    if (!isArgument(argument)) this.fail(EncodeError, 'out-of-range', `${argument} does not fit a head`);
    this.head(major, Number(argument));
    if (argument >= 2 ** 53) this.view.setBigUint64(this.offset - 8, argument as bigint);
  }

  /** Writes a number as an integer when it is a safe one, else as a float. */
  number(value: number): void {
    const isInteger = (value | 0) === value ? value !== 0 || 1 / value > 0 : Number.isSafeInteger(value);
    if (isInteger) this.head(value < 0 ? 1 : 0, value < 0 ? -1 - value : value);
    else this.float(value);
  }

  /** Writes an integer from -2^64 to 2^64 - 1. */
  integer(value: number | bigint): void {
    if (typeof value === 'bigint') this.config.write.checkBigInt?.(value, this);
    if (value < 0) this.wideHead(1, typeof value === 'bigint' ? ~value : -1 - value);
    else this.wideHead(0, value);
  }

  /** Writes a float, in the codec's form. */
  float(value: number): void {
    const hooks = this.config.write;
    if (hooks.float) hooks.float(value, this);
    else this.plainFloat(value);
  }

  /** Writes a float past the `float` hook: in the given width, which must be exact, or the shortest. */
  plainFloat(value: number, width?: FloatWidth): void {
    this.config.write.checkFloat?.(value, this);
    this.reserve(9);
    const { view, offset } = this;
    const isNumber = !Number.isNaN(value);
    if (isNumber && (width === 64 || Math.fround(value) !== value)) {
      if (width && width < 64) this.#failWidth(width);
      view.setUint8(offset, 0xfb);
      view.setFloat64(offset + 1, value);
      this.offset = offset + 9;
    } else if (isNumber && (width === 32 || toHalf(value) < 0)) {
      if (width === 16) this.#failWidth(width);
      view.setUint8(offset, 0xfa);
      view.setFloat32(offset + 1, value);
      this.offset = offset + 5;
    } else {
      this.#halfOrNaN(value, width ?? 16);
    }
  }

  // NaN is spelled out: engines keep whatever bits it came with, and output must not depend on them.
  #halfOrNaN(value: number, width: FloatWidth): void {
    const { view, offset } = this;
    view.setFloat64(offset + 1, 0);
    view.setUint8(offset, 0xf9 + (width >> 5));
    view.setUint16(offset + 1, width === 16 ? toHalf(value) : width === 32 ? 0x7fc0 : 0x7ff8);
    this.offset = offset + 1 + (width >> 3);
  }

  #failWidth(width: FloatWidth): never {
    this.fail(EncodeError, 'out-of-range', `the number is no float${width}`);
  }

  /** Writes a string, in the codec's form. */
  text(value: string): void {
    const hooks = this.config.write;
    if (hooks.text) hooks.text(value, this);
    else this.plainText(value);
  }

  /** Writes a string as UTF-8 past the `text` hook: as text, or with `major` 2 as a byte string. */
  plainText(value: string, major: 2 | 3 = 3): void {
    this.config.write.checkText?.(value, this);
    this.reserve(value.length * 3 + 14);
    const start = this.offset;
    if (value.length < 24 && encodeAscii(value, this.view, start + 1)) {
      this.view.setUint8(start, (major << 5) | value.length);
      this.offset = start + 1 + value.length;
    } else {
      this.#longText(value, major);
    }
  }

  #longText(value: string, major: number): void {
    const start = this.offset;
    const guess = headLength(value.length);
    const length =
      value.length < 48 && value.length > 23 && encodeAscii(value, this.view, start + guess)
        ? value.length
        : encodeUtf8(value, this.output, start + guess);
    if (length !== value.length && this.config.invalidText === 'refuse' && !isWellFormed(value)) {
      this.fail(EncodeError, 'lone-surrogate', 'a string holds a lone surrogate');
    }
    this.offset = start + guess + length;
    this.patchHead(start, guess, major, length);
  }

  /** Writes a head at `start`, where `room` bytes were left for it, and moves what follows to fit. */
  patchHead(start: number, room: number, major: number, argument: number): void {
    const shift = headLength(argument) - room;
    this.reserve(14);
    const end = this.offset;
    if (shift) this.output.copyWithin(start + room + shift, start + room, end);
    this.offset = start;
    this.head(major, argument);
    this.offset = end + shift;
  }

  /** Writes a byte string, in the codec's form. */
  bytes(value: Uint8Array): void {
    const hooks = this.config.write;
    if (hooks.bytes) hooks.bytes(value, this);
    else this.plainBytes(value);
  }

  /** Writes a byte string past the `bytes` hook. */
  plainBytes(value: Uint8Array): void {
    this.head(2, value.length);
    this.raw(value);
  }

  /** Writes a simple value; false, true, null and undefined are 20 to 23. */
  simple(value: number): void {
    if (!isSimple(value)) this.fail(EncodeError, 'out-of-range', `${value} is no simple value`);
    const entry = this.config.simples[value];
    if (entry && !entry.read)
      this.fail(UnacceptableItemError, 'refused-simple', `simple value ${value} is refused`);
    this.head(7, value);
  }

  /** Opens an array. Write its elements, then `leave`. `owner` is the value being written, if any. */
  array(length: number, owner?: unknown): void {
    this.enter(owner);
    this.head(4, length);
  }

  /** Opens a map, whose keys are the caller's to order and check; `writeEntries` does both. */
  map(size: number, owner?: unknown): void {
    this.enter(owner);
    this.head(5, size);
  }

  /** Writes a tag's head. Its content comes next, between `enter` and `leave` if it can nest. */
  tag(tag: number | bigint): void {
    this.wideHead(6, tag);
    this.config.write.checkTag?.(narrow(tag), this);
  }

  /** Writes a tag and its content. A string directly under a tag is written plain: its type is the tag's. */
  tagged(tag: number | bigint, content: unknown, owner?: unknown): void {
    this.tag(tag);
    this.enter(owner);
    const bytes = asBytes(content);
    if (bytes) this.plainBytes(bytes);
    else if (typeof content === 'string') this.plainText(content);
    else writeValue(content, this);
    this.leave();
  }

  /** Goes one level deeper, within the limit. An `owner` that encloses itself is a cycle. */
  enter(owner?: unknown): void {
    if (++this.depth > this.#watchFrom) this.#watch(owner);
  }

  #watch(owner: unknown): void {
    const ancestors = this.#ancestors;
    ancestors.length = this.depth - this.#watchFrom - 1;
    if (owner && ancestors.includes(owner)) this.fail(EncodeError, 'cycle', 'the value contains itself');
    if (this.depth > this.config.maxDepth) this.failLimit('maxDepth');
    ancestors.push(owner);
  }
}
