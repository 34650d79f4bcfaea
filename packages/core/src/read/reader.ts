import { isFullBuild } from '../build.js';
import type { Config } from '../config.js';
import { InvalidError, MalformedError, TypeMismatchError } from '../errors.js';
import { type FloatWidth, fromHalf } from '../float.js';
import { Initial, Major } from '../major.js';
import { blank } from '../own.js';
import { narrow } from '../ranges.js';
import { failIfCutShort } from './cut-short.js';
import { Input } from './input.js';
import type { KeyMemo } from './key-identity.js';
import { budgetOf, Cost } from './memory.js';
import { type Prepared, prepare } from './prepared.js';
import { openShort, readQuickly } from './quick.js';
import { decodeText } from './text-window.js';
import { decodeUtf8 } from './utf8.js';
import { readPlainMap, readValue } from './value.js';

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

/** @internal */
export interface Reader extends Prepared {}

/** A cursor over CBOR bytes. Each method reads one piece, under the limits and checks of a codec. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: `prepare` sets those fields, in the one build that reads them
export class Reader extends Input {
  /** The major type of the last head. */
  major = 0;
  /** The low five bits of the last head. */
  info = 0;
  /**
   * How many elements, keys and values the current item has claimed so far.
   * @deprecated This is the reader's own. Count with `claim`, and go back with the kit's `mark` and `rewind`.
   */
  declare items: number;
  /** The estimated bytes of heap that the current item has taken so far. Add to it with `charge`. */
  declare memory: number;
  #budget = 0;
  /** @internal What ends the chains of hooks. */
  readonly steps = { value: readValue, map: readPlainMap };
  /** Added to the offset of errors, when `input` is a piece of something longer. */
  origin = 0;
  /** @internal */
  declare keyMemo: KeyMemo | undefined;

  constructor(config: Config, input?: Uint8Array | ArrayBuffer) {
    super(config);
    if (isFullBuild) prepare(this);
    this.reset(input);
  }

  /** Starts on other bytes, or with none lets go of the current ones. */
  reset(input?: Uint8Array | ArrayBuffer): void {
    this.load(input);
    this.keyMemo = undefined;
    if (isFullBuild) {
      this.window = '';
      this.windowEnd = 0;
      this.layouts = undefined;
    }
    this.depth = this.items = this.memory = 0;
  }

  /** Runs `read` as one top-level step. Whatever it throws comes out as a located `CborError`. */
  item<Value>(read: ReadItem<Value>): Value;
  /** @internal With `isLast`, no bytes may follow. A piece is no whole item: it shares that item's context. */
  item<Value>(read: ReadItem<Value>, isLast: boolean, isPiece?: boolean): Value;
  item<Value>(read: ReadItem<Value>, isLast?: boolean, isPiece?: boolean): Value {
    const { depth } = this;
    const isWhole = !depth && !isPiece;
    const hook = isWhole && this.config.read.item;
    this.items = this.memory = 0;
    this.keyMemo = undefined;
    if (isFullBuild) {
      this.layouts = undefined;
      this.newKeys = 0;
    }
    try {
      const value = hook ? (hook(this, read) as Value) : read(this);
      if (isLast) this.end();
      return value;
    } catch (error) {
      this.depth = depth;
      throw this.located(error, InvalidError, this.origin + this.start);
    } finally {
      if (isWhole) this.context = blank();
    }
  }

  /** Counts `bytes` of heap against `maxMemory`. Call it before making a value that takes them. */
  charge(bytes: number): void {
    this.memory += bytes;
    if (this.memory > this.#budget) this.#renewBudget();
  }

  #renewBudget(): void {
    this.#budget = budgetOf(this.config, this.memory);
    if (this.memory > this.#budget) {
      if (isFullBuild) failIfCutShort(this);
      this.failLimit('maxMemory');
    }
  }

  /** If the next item is a tag that stands for another item, a function that reads that item with `read`. */
  reference(isOptional?: boolean): (<Value>(read: ReadItem<Value>) => Value) | undefined {
    const hook = this.config.read.reference;
    return hook && this.peek() >> 5 === Major.Tag ? hook(this, isOptional) : undefined;
  }

  /** Reads any item as the codec decodes it. */
  value(): unknown {
    if (isFullBuild && this.hasPlainValues === true) return readQuickly(this);
    return (this.config.read.value ?? readValue)(this);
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
    let argument = -1;
    if (info < 28) {
      argument = 0;
      for (let at = this.take(1 << (info - 24)); at < this.offset; at++)
        argument = argument * 256 + this.view.getUint8(at);
    } else if (info < 31 || major < Major.Bytes || major > Major.Map) this.#failHead();
    if (major < Major.Simple) this.config.read.checkHead?.(argument, this);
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
    if (this.major > Major.Negative) this.#failMismatch(majorNames[0]);
    if (argument < 2 ** 53 - 1) return this.major ? -1 - argument : argument;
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
    if (initial === Initial.Float64) value = view.getFloat64(this.take(9) + 1);
    else if (initial === Initial.Float32) value = view.getFloat32(this.take(5) + 1);
    else if (initial === Initial.Float16) value = fromHalf(view.getUint16(this.take(3) + 1));
    else {
      this.head();
      this.#failMismatch('a float');
    }
    this.config.read.checkFloat?.(value, (16 << (initial - Initial.Float16)) as FloatWidth, this);
    return value;
  }

  /** Reads a string as UTF-8, joining its chunks: a text string, or with `major` 2 a byte string. */
  text(major: 2 | 3 = Major.Text): string {
    const hooks = this.config.read;
    const follow = this.reference();
    // Bound, because a closure's scope would be allocated on every call.
    if (follow) return follow(this.text.bind(this, major));
    const length = this.expect(major);
    const input = length < 0 ? this.#joinChunks(major) : this.input;
    const start = length < 0 ? 0 : this.#payload(length);
    const end = length < 0 ? input.length : this.offset;
    this.charge(Cost.String + (end - start) * 2);
    const text =
      isFullBuild && length >= 0
        ? decodeText(this, start, end)
        : decodeUtf8(input, start, end, this.config.invalidText === 'replace');
    if (text === undefined) this.#failText();
    hooks.checkText?.(text, this);
    hooks.string?.(text, this);
    return text;
  }

  /** Reads a byte string, joining its chunks. It is a copy unless `asView`, which defaults to the option. */
  bytes(asView: boolean = this.config.bytes === 'view'): Uint8Array {
    const follow = this.reference();
    if (follow) return follow(this.bytes.bind(this, asView));
    const length = this.expect(Major.Bytes);
    const bytes =
      length < 0 ? this.#joinChunks(Major.Bytes) : this.slice(this.#payload(length), this.offset, asView);
    this.charge(Cost.Bytes + (asView && length >= 0 ? 0 : bytes.length));
    this.config.read.string?.(bytes, this);
    return bytes;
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
      while (this.peek() !== Initial.Break) {
        const length = this.head();
        if (this.major !== major || length < 0) this.fail(MalformedError, 'bad-chunk', 'bad string chunk');
        if (size + length > this.config.maxStringSize) this.failLimit('maxStringSize');
        const at = this.take(length);
        if (joined && length) {
          // A chunk that starts inside a character is not valid text by itself.
          if (major === Major.Text && input[at] >> 6 === 2 && this.config.invalidText === 'refuse')
            this.#failText();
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
    return this.#open(Major.Array);
  }

  /** Opens a map, and returns its size, or -1 if indefinite. Loop with `more`, then `leave`. */
  map(): number {
    return this.#open(Major.Map);
  }

  #open(major: number): number {
    if (isFullBuild) {
      const short = openShort(this, major);
      if (short >= 0) return short;
    }
    const count = this.expect(major);
    this.enter();
    this.claim(count, major === Major.Map);
    // What the input is too short to hold is never made. An array that grows starts with spare room.
    this.charge(Cost.Container + Cost.Slot * (count < 0 ? 9 : Math.min(count, this.length - this.offset)));
    return count;
  }

  /** Checks the size of an array (or a map) that was opened with `head` and `enter`, and charges no memory. */
  claim(count: number, isMap: boolean): void;
  /** @internal `count` more entries bring it to `size`. */
  claim(count: number, isMap: boolean, size: number): void;
  claim(count: number, isMap: boolean, size = count): void {
    const config = this.config;
    if (size > (isMap ? config.maxMapSize : config.maxArrayLength)) {
      this.failLimit(isMap ? 'maxMapSize' : 'maxArrayLength');
    }
    if (count > 0) this.items += isMap ? count * 2 : count;
    if (this.items > config.maxItems) this.failLimit('maxItems');
  }

  /** Whether the open array (or map) has an element (or entry) at `index`. Consumes its break. */
  more(count: number, index: number, isMap = false): boolean {
    if (count >= 0) return index < count;
    if (this.peek() === Initial.Break) {
      this.offset++;
      return false;
    }
    this.start = this.offset;
    this.claim(1, isMap, index + 1);
    this.charge(Cost.Slot + 8);
    return true;
  }

  /** Goes one level deeper, within the limit. */
  enter(): void {
    if (++this.depth > this.config.maxDepth) this.failLimit('maxDepth');
  }

  /** Reads a tag's head, and returns its number. Read the content with `content`. */
  tag(): number | bigint {
    const tag = this.exact(this.expect(Major.Tag));
    this.config.read.checkTag?.(tag, this);
    return tag;
  }

  /** Reads the content of the tag just read: one level deeper, and in the context that the tag sets. */
  content<Value>(tag: number | bigint, read: (reader: Reader, tag: number | bigint) => Value): Value {
    const name = this.config.tags.get(tag)?.context;
    const outer = name && this.context[name];
    this.enter();
    if (name) this.context[name] = tag;
    const follow = read !== readValue && read !== this.config.read.value && this.reference(true);
    const value = follow ? follow(read.bind(null, this, tag)) : read(this, tag);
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
    const found = this.major === Major.Simple && this.info > 24 ? 'a float' : majorNames[this.major];
    this.fail(TypeMismatchError, 'type-mismatch', `expected ${expected}, found ${found}`);
  }
}
