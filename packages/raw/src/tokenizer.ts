import { createDecoder, type Reader, type ReadItem, TypeMismatchError } from '@cborkit/core';
import { Initial, kindOfInitial, locate, Major, seek } from '@cborkit/core/kit';
import { type Limits, plainReader } from './heads.js';
import type { Kind } from './kind.js';
import { checkChunk, checkCount, checkSize, countOf } from './limits.js';
import { scanItem } from './well-formed.js';

/** A head's kind, or `'end'`, which closes each array, map, tag and chunked string. */
export type TokenType = Exclude<Kind, 'invalid'> | 'end';

interface Level {
  readonly major: number;
  /** How many items it holds, or -1 if a break ends it. */
  readonly count: number;
  index: number;
  /** In a chunked string, the bytes of the chunks so far. */
  size: number;
}

let unlimited: Limits | undefined;

// A tokenizer builds nothing, so the default limits on size would protect nothing.
const anySize = (): Limits =>
  (unlimited ??= createDecoder({
    maxArrayLength: Infinity,
    maxMapSize: Infinity,
    maxStringSize: Infinity,
    maxItems: Infinity,
  }));

const isString = (major: number) => major === Major.Bytes || major === Major.Text;
const typeOfHead = (reader: Reader) => kindOfInitial(reader.input[reader.start]) as TokenType;

/**
 * Pulls the tokens of an item or a sequence, one at a time. There is no token object: the fields describe
 * the token that `next` last returned. Every token before a fault is given; `next` then throws.
 *
 * @example
 * for (const token = new Tokenizer(bytes); token.next(); ) console.log(token.depth, token.type);
 */
export class Tokenizer {
  type: TokenType | undefined;
  /** Where the token starts. */
  start = 0;
  /** Where its head ends, and a string's content starts. */
  headEnd = 0;
  /** Where it ends: after a string's content, else after the head. An `'end'` with no break is empty. */
  end = 0;
  /** The major type; for an `'end'`, that of what it closes. */
  major = 0;
  /** The low five bits of the head, which tell its form: 24 to 27 for 1 to 8 more bytes, 31 for indefinite. */
  info = 0;
  /** The head's exact argument: a length, a count, a tag or simple number, a float's bits. -1 if indefinite. */
  argument: number | bigint = 0;
  /** How many arrays, maps, tags and chunked strings enclose the token. An `'end'` is level with its opener. */
  depth = 0;
  /** Its place among what its parent holds, keys and values both counted; for an `'end'`, their number. */
  index = 0;
  /** The major type of what encloses it (2 or 3 for a chunk), or -1 at the top. */
  parent = -1;
  readonly #reader: Reader;
  readonly #outer: Level[] = [];
  #level: Level = { major: -1, count: Infinity, index: 0, size: 0 };
  #offset = 0;
  /** The elements, keys and values that the current top-level item has claimed. */
  #items = 0;

  /** Only the limits of `codec` matter, and its `invalidText` option. With no codec, only depth is limited. */
  constructor(bytes: Uint8Array | ArrayBuffer, codec?: Limits) {
    this.#reader = plainReader(codec ?? anySize());
    this.#reader.reset(bytes ?? (null as never));
  }

  /** Where the next token starts. */
  get offset(): number {
    return this.#offset;
  }

  /** The type of the next token, not consumed; `undefined` at the end of the input, between items. */
  peek(): TokenType | undefined {
    if (this.#isAtEnd()) return this.#outer.length ? 'end' : undefined;
    return this.#run(this.#offset, (reader) => {
      this.#head(reader);
      return typeOfHead(reader);
    });
  }

  /** Moves to the next token, and returns its type; `undefined` at the end of the input, between items. */
  next(): TokenType | undefined {
    this.type = undefined;
    if (!this.#isAtEnd()) this.#run(this.#offset, this.#token);
    else if (this.#outer.length) this.#close();
    return this.type;
  }

  /** Passes the next item whole, and returns a view of its bytes; `undefined` if an end comes instead. */
  skip(): Uint8Array | undefined {
    if (this.#isAtEnd()) return undefined;
    const start = this.#offset;
    this.#run(start, (reader) => {
      const argument = this.#head(reader);
      const size = isString(this.#level.major) ? argument : 0;
      checkSize(reader, this.#level.size + size);
      reader.items = this.#itemsWithNext(reader);
      seek(reader, start);
      scanItem(reader);
      this.#items = reader.items;
      this.#level.size += size;
    });
    this.#offset = this.#reader.offset;
    this.#level.index++;
    return this.#reader.slice(start, this.#offset, true);
  }

  /**
   * The value of the current token: a number, bigint, string, view of bytes, boolean, null or undefined.
   * A tag and any other simple value give their number. Invalid UTF-8 throws here, and not in `next`.
   */
  value(): number | bigint | string | Uint8Array | boolean | null | undefined {
    const { type } = this;
    if (type === 'tag' || type === 'simple') return this.argument;
    return this.#run(this.start, (reader) => {
      if (!type || type === 'end' || type === 'array' || type === 'map' || this.info === 31) {
        reader.fail(TypeMismatchError, 'no-value', 'this token has no value of its own');
      }
      if (type === 'uint' || type === 'nint') return reader.integer();
      if (type === 'float') return reader.float();
      if (type === 'text') return reader.text();
      if (type === 'bytes') return reader.bytes(true);
      return type === 'bool' ? this.argument === 21 : type === 'null' ? null : undefined;
    });
  }

  #run<Result>(offset: number, read: ReadItem<Result>): Result {
    const reader = this.#reader;
    seek(reader, offset, this.#outer.length);
    reader.start = offset;
    return locate(reader, read);
  }

  /** The count of items with the next one, which an indefinite array or map has not claimed yet. */
  #itemsWithNext(reader: Reader): number {
    const { major, count, index } = this.#level;
    if (major < 0) return 0;
    if (count >= 0 || isString(major)) return this.#items;
    checkCount(reader, major, index + 1, this.#items + 1);
    return this.#items + 1;
  }

  #isAtEnd(): boolean {
    const { major, count, index } = this.#level;
    const { input } = this.#reader;
    if (major < 0) return this.#offset === input.length;
    if (count >= 0) return index === count;
    return input[this.#offset] === Initial.Break && (major !== Major.Map || index % 2 === 0);
  }

  #head(reader: Reader): number {
    const argument = reader.head();
    const { major } = this.#level;
    if (isString(major)) checkChunk(reader, major, reader.major, argument);
    return argument;
  }

  // The fields are set first, so that a cut-off string or a size over the limits still shows its head.
  readonly #token = (reader: Reader): void => {
    const argument = this.#head(reader);
    const { major } = reader;
    const level = this.#level;
    this.type = typeOfHead(reader);
    this.start = reader.start;
    this.headEnd = this.end = reader.offset;
    this.major = major;
    this.info = reader.info;
    this.argument = reader.exact(argument);
    this.depth = this.#outer.length;
    this.index = level.index;
    this.parent = level.major;
    let items = this.#itemsWithNext(reader);
    const nests = major >= Major.Array && major <= Major.Tag;
    if (nests) reader.enter();
    if (nests || argument < 0) {
      const count = countOf(major, argument);
      if (major !== Major.Tag && count > 0) {
        items += count;
        checkCount(reader, major, count, items, Infinity);
      }
      this.#outer.push(level);
      this.#level = { major, count, index: 0, size: 0 };
    } else if (isString(major)) {
      checkSize(reader, level.size + argument);
      reader.take(argument);
      if (isString(level.major)) level.size += argument;
    }
    this.#items = items;
    level.index++;
    this.#offset = this.end = reader.offset;
  };

  #close(): void {
    const { major, count, index } = this.#level;
    this.#level = this.#outer.pop() as Level;
    this.type = 'end';
    this.start = this.#offset;
    if (count < 0) this.#offset++;
    this.headEnd = this.end = this.#offset;
    this.major = major;
    this.info = count < 0 ? 31 : 0;
    this.argument = count < 0 ? -1 : 0;
    this.depth = this.#outer.length;
    this.index = index;
    this.parent = this.#level.major;
  }
}
