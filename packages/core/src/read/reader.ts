import type { Config } from '../config.js';
import { InvalidError, MalformedError, TypeMismatchError } from '../errors.js';
import { type FloatWidth, fromHalf } from '../float.js';
import { narrow } from '../ranges.js';
import { Input } from './input.js';
import type { KeyMemo } from './key-identity.js';
import { Shape } from './shapes.js';
import { decodeRange, decodeUtf8 } from './utf8.js';
import { readValue } from './value.js';

/** Reads one item at the reader's position. */
export type ReadItem<Value = unknown> = (reader: Reader) => Value;

const majorNames = [
  'an integer',
  'an integer',
  'bytes',
  'text',
  'an array',
  'a map',
  'a tag',
  'a simple value',
];

/** A cursor over CBOR bytes. Each method reads one piece, under the limits and checks of a codec. */
export class Reader extends Input {
  /** The major type of the last head. */
  major = 0;
  /** The low five bits of the last head. */
  info = 0;
  /** How many elements, keys and values the current item has claimed so far. */
  items = 0;
  /** Added to the offset of errors, when `input` is a piece of something longer. */
  origin = 0;
  /** @internal */
  keyMemo: KeyMemo | undefined;
  /** @internal The input from `windowStart` on, one character a byte. */
  window = '';
  /** @internal */
  windowStart = 0;
  /** @internal The root of all known key sequences. */
  shapes = new Shape();
  /** @internal The key whose value is being read. */
  shape = this.shapes;
  /** @internal How many shapes were learned, or would have been. */
  shapeCount = 0;

  constructor(config: Config, input?: Uint8Array | ArrayBuffer) {
    super(config);
    this.reset(input);
  }

  /** Starts on other bytes, or with none lets go of the current ones. */
  reset(input?: Uint8Array | ArrayBuffer): void {
    this.load(input);
    this.keyMemo = undefined;
    this.window = '';
    this.shape = this.shapes;
    this.depth = this.items = 0;
  }

  /** Runs `read` as one top-level step. Whatever it throws comes out as a located `CborError`. */
  item<Value>(read: ReadItem<Value>): Value {
    this.items = 0;
    this.keyMemo = undefined;
    try {
      return read(this);
    } catch (error) {
      throw this.located(error, InvalidError, this.origin + this.start);
    }
  }

  /** Reads any item as the codec decodes it. */
  value(): unknown {
    return readValue(this);
  }

  /** Reads any head but a break, and returns its argument: -1 if indefinite, rounded above 2^53. */
  head(): number {
    const initial = this.peek();
    const info = initial & 31;
    this.start = this.offset++;
    this.major = initial >> 5;
    this.info = info;
    return info < 24 ? info : this.#longArgument(initial >> 5, info);
  }

  #longArgument(major: number, info: number): number {
    const view = this.view;
    let argument = -1;
    if (info === 24) argument = view.getUint8(this.take(1));
    else if (info === 25) argument = view.getUint16(this.take(2));
    else if (info === 26) argument = view.getUint32(this.take(4));
    else if (info === 27) argument = view.getUint32(this.take(8)) * 2 ** 32 + view.getUint32(this.offset - 4);
    else if (info < 31 || major < 2 || major > 5) this.#failHead();
    if (major < 7) this.config.read.checkHead?.(argument, this);
    else if (info === 24 && argument < 32) this.#failHead();
    return argument;
  }

  /** Reads a head that must be of the given major type. */
  expect(major: number): number {
    const argument = this.head();
    if (this.major !== major) this.#failMismatch(majorNames[major]);
    return argument;
  }

  /** The argument that `head` just returned, as a bigint where a number is not exact. */
  exact(argument: number): number | bigint {
    return argument < 2 ** 53 ? argument : this.view.getBigUint64(this.start + 1);
  }

  /** Reads an integer: a number when it is safe, else a bigint. */
  integer(): number | bigint {
    const argument = this.head();
    if (this.major > 1) this.#failMismatch(majorNames[0]);
    if (argument < 2 ** 53 - 1) return this.major ? -1 - argument : argument;
    return this.#wideInteger(argument);
  }

  #wideInteger(argument: number): number | bigint {
    const size = BigInt(this.exact(argument));
    const value = narrow(this.major ? ~size : size);
    if (typeof value === 'bigint') this.config.read.checkBigInt?.(value, this);
    return value;
  }

  /** Reads a float of any width. */
  float(): number {
    const initial = this.peek();
    const view = this.view;
    let value: number;
    this.start = this.offset;
    if (initial === 0xfb) value = view.getFloat64(this.take(9) + 1);
    else if (initial === 0xfa) value = view.getFloat32(this.take(5) + 1);
    else if (initial === 0xf9) value = fromHalf(view.getUint16(this.take(3) + 1));
    else {
      this.head();
      this.#failMismatch('a float');
    }
    this.config.read.checkFloat?.(value, (16 << (initial - 0xf9)) as FloatWidth, this);
    return value;
  }

  /** Reads a string as UTF-8, joining its chunks: a text string, or with `major` 2 a byte string. */
  text(major: 2 | 3 = 3): string {
    const length = this.expect(major);
    const text =
      length < 0
        ? decodeUtf8(this.#joinChunks(major), this)
        : decodeRange(this, this.#payload(length), this.offset);
    if (text === undefined) this.#failText();
    this.config.read.checkText?.(text, this);
    return text;
  }

  /** Reads a byte string, joining its chunks. It is a copy unless `asView`, which defaults to the option. */
  bytes(asView: boolean = this.config.bytes === 'view'): Uint8Array {
    const length = this.expect(2);
    return length < 0 ? this.#joinChunks(2) : this.slice(this.#payload(length), this.offset, asView);
  }

  #payload(length: number): number {
    if (length > this.config.maxStringSize) this.failLimit('maxStringSize');
    return this.take(length);
  }

  // Measures first and copies second, so that memory does not grow with the number of chunks.
  #joinChunks(major: number): Uint8Array {
    const { input, start } = this;
    let joined: Uint8Array | undefined;
    for (;;) {
      let size = 0;
      this.offset = start + 1;
      while (this.peek() !== 0xff) {
        const length = this.head();
        if (this.major !== major || length < 0) this.fail(MalformedError, 'bad-chunk', 'bad string chunk');
        if (size + length > this.config.maxStringSize) this.failLimit('maxStringSize');
        const at = this.take(length);
        if (joined && length) {
          // A chunk that starts inside a character is not valid text by itself.
          if (major === 3 && input[at] >> 6 === 2 && this.config.invalidText === 'refuse') this.#failText();
          joined.set(input.subarray(at, at + length), size);
        }
        size += length;
      }
      if (joined) break;
      joined = new Uint8Array(size);
    }
    this.offset++;
    this.start = start;
    return joined;
  }

  /** Opens an array, and returns its length, or -1 if indefinite. Loop with `more`, then `leave`. */
  array(): number {
    return this.#open(4);
  }

  /** Opens a map, and returns its size, or -1 if indefinite. Loop with `more`, then `leave`. */
  map(): number {
    return this.#open(5);
  }

  #open(major: number): number {
    const count = this.expect(major);
    this.enter();
    if (count > 0) this.#claim(count, count, major === 5);
    return count;
  }

  /** Whether the open array (or map) has an element (or entry) at `index`. Consumes its break. */
  more(count: number, index: number, isMap = false): boolean {
    if (count >= 0) return index < count;
    if (this.peek() === 0xff) {
      this.offset++;
      return false;
    }
    this.start = this.offset;
    this.#claim(1, index + 1, isMap);
    return true;
  }

  #claim(added: number, size: number, isMap: boolean): void {
    const config = this.config;
    if (size > (isMap ? config.maxMapSize : config.maxArrayLength)) {
      this.failLimit(isMap ? 'maxMapSize' : 'maxArrayLength');
    }
    this.items += isMap ? added * 2 : added;
    if (this.items > config.maxItems) this.failLimit('maxItems');
  }

  /** Goes one level deeper, within the limit. */
  enter(): void {
    if (++this.depth > this.config.maxDepth) this.failLimit('maxDepth');
  }

  /** Reads a tag's head, and returns its number. Read the content with `content`. */
  tag(): number | bigint {
    const tag = this.exact(this.expect(6));
    this.config.read.checkTag?.(tag, this);
    return tag;
  }

  /** Reads the content of the tag just read: one level deeper, and in the context that the tag sets. */
  content<Value>(tag: number | bigint, read: (reader: Reader, tag: number | bigint) => Value): Value {
    const name = this.config.tags.get(tag)?.context;
    const outer = name && this.context[name];
    this.enter();
    if (name) this.context[name] = tag;
    const value = read(this, tag);
    if (name) this.context[name] = outer;
    this.leave();
    return value;
  }

  #failHead(): never {
    this.fail(MalformedError, 'bad-head', `unexpected byte 0x${this.input[this.start].toString(16)}`);
  }

  #failText(): never {
    this.fail(InvalidError, 'invalid-utf8', 'invalid UTF-8');
  }

  #failMismatch(expected: string): never {
    const found = this.major === 7 && this.info > 24 ? 'a float' : majorNames[this.major];
    this.fail(TypeMismatchError, 'type-mismatch', `expected ${expected}, found ${found}`);
  }
}
