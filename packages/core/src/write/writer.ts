import { isFullBuild } from '../build.js';
import type { Config } from '../config.js';
import { type CborError, EncodeError, LimitError, UnacceptableItemError } from '../errors.js';
import type { ClassMapping, PredicateMapping, WriteHooks } from '../extension.js';
import type { FloatWidth } from '../float.js';
import { Major } from '../major.js';
import { blank } from '../own.js';
import { isArgument, isSimple, narrow } from '../ranges.js';
import { asBytes } from '../runtime.js';
import { writeArray } from './array.js';
import { type EncodedKey, writeMap, writeWords } from './keys.js';
import { putFloat } from './numbers.js';
import { writeObject } from './object.js';
import { Output } from './output.js';
import { writeQuickly } from './quick.js';
import { writeText } from './quick-text.js';
import { type KnownKey, noKey } from './record.js';
import { writeAnyText } from './text.js';
import { failUnmapped, writeValue } from './value.js';

/** Writes `value` as one item. */
export type WriteItem<Value = unknown> = (value: Value, writer: Writer) => void;

// Values rarely nest this deep, and a cycle always does: only from here on are they watched.
const watchedDepth = 32;

/** A growing buffer of CBOR. Each method writes one piece, under the limits and checks of a codec. */
export class Writer extends Output {
  /** Whether what is being written may be moved or repeated, as a sorted key is. Nothing may refer to it. */
  isMovable = false;
  /** @internal Whether keys are written as they come: no hook changes, checks or orders them. */
  declare hasPlainKeys: boolean;
  /** @internal */
  declare predicates: PredicateMapping[];
  /** @internal Whether a mapping may claim plain objects and arrays. */
  declare testsPlain: boolean;
  /** @internal */
  declare testsPrimitives: boolean;
  /** @internal Whether no hook or mapping sees strings, integers, booleans or null. */
  declare isQuick: boolean;
  /** @internal */
  declare writesRecords: boolean;
  /** @internal */
  declare hasPlainBytes: boolean;
  /** @internal The name whose value is being written, if it is known. */
  declare place: KnownKey;
  /** @internal Property names that were written before. */
  declare knownKeys: Map<string, KnownKey>;
  /** @internal How many names were not known. */
  declare misses: number;
  /** @internal */
  declare readonly valueHook: WriteHooks['value'];
  /** @internal Writes keys again with their maps sorted, to compare them. */
  declare sorter: Writer | undefined;
  /** @internal What ends the chains of hooks. */
  readonly steps = {
    value: writeValue,
    map: writeMap,
    object: writeObject,
    array: writeArray,
    fallback: failUnmapped,
  };
  #isUnverified = false;
  #watchFrom = 0;
  #ancestors: unknown[] = [];
  #ancestorSet = new Set<unknown>();

  constructor(config: Config) {
    super(config);
    const { write } = config;
    const mappings = [...config.types.values()] as (PredicateMapping & Partial<ClassMapping>)[];
    this.valueHook = write.value;
    this.predicates = mappings.filter((mapping) => !mapping.class);
    this.testsPrimitives = this.predicates.some(({ sees }) => sees === 'all');
    this.testsPlain =
      !!write.array ||
      mappings.some(({ class: type, sees }) =>
        type ? [Object, Array].includes(type.prototype?.constructor as never) : sees !== 'instances',
      );
    this.hasPlainKeys =
      !(write.key || write.text || write.checkKey || write.compareKeys || this.testsPrimitives) &&
      config.invalidText === 'refuse';
    if (isFullBuild) {
      const hasHooks =
        write.value || write.text || write.checkText || config.simples.slice(20, 23).some(Boolean);
      this.isQuick = !(hasHooks || this.testsPrimitives);
      this.writesRecords = this.hasPlainKeys && !write.object;
      this.hasPlainBytes =
        !write.bytes &&
        !this.predicates.length &&
        !config.types.has(Uint8Array.prototype) &&
        !config.types.has(Object.getPrototypeOf(Uint8Array.prototype));
      this.place = noKey();
      this.knownKeys = new Map();
      this.misses = 0;
      this.sorter = this.large = this.lastResult = undefined;
    }
    this.#watchFrom = Math.min(watchedDepth, config.maxDepth);
  }

  /** Writes one top-level item. On failure nothing of it stays, and the error is a located `CborError`. */
  item<Value>(value: Value, write: WriteItem<Value>): void;
  /** @internal A piece is no whole item: it has no prefix, and shares that item's context. */
  item<Value>(value: Value, write: WriteItem<Value>, isPiece: boolean): void;
  item<Value>(value: Value, write: WriteItem<Value>, isPiece?: boolean): void {
    this.replaceLostPool();
    const { offset, depth, config } = this;
    const isWhole = !depth && !isPiece;
    const hook = isWhole && config.write.item;
    // An item that leans on earlier ones of its sequence cannot be read alone.
    const leans = hook && Object.keys(this.sequence).length;
    try {
      if (isWhole) config.write.prefix?.(this);
      if (hook) hook(value, this, write as WriteItem);
      else write(value, this);
      if (isWhole && this.#isUnverified && !leans) this.#readBack(offset);
    } catch (thrown) {
      // These come first, because on a full stack any call can fail.
      this.offset = offset;
      this.depth = depth;
      const error: CborError = this.located(thrown, EncodeError);
      // Watching from the top finds the shortest path to a cycle. Only the writer that met the fault
      // tries again, or hooks that call a codec would run exponentially often.
      if (isWhole && this.#watchFrom && error === thrown && ['cycle', 'max-depth'].includes(error.code)) {
        const watchful = new (this.constructor as typeof Writer)(config);
        watchful.#watchFrom = 0;
        watchful.item(value, write);
      }
      throw error;
    } finally {
      if (isWhole) {
        this.context = blank();
        this.#isUnverified = this.isMovable = false;
      }
      if (this.#ancestors.length) this.#forget(0);
    }
  }

  /** Has a codec decode this item once it is written. Call it for content that nothing has checked. */
  verify(): void {
    this.#isUnverified = true;
  }

  #readBack(start: number): void {
    try {
      this.config.readBack?.(this.output.subarray(start, this.offset));
    } catch (cause) {
      // A limit that stops the reader, as on memory, says nothing against the bytes.
      if (cause instanceof LimitError) return;
      throw new EncodeError(`unreadable output: ${(cause as Error).message}`, {
        code: 'unreadable',
        cause,
      });
    }
  }

  /** Writes any value as the codec encodes it. */
  value(value: unknown): void {
    if (isFullBuild) writeQuickly(value, this);
    else writeValue(value, this);
  }

  /** Writes a key from `encodeKeys`. */
  key(key: EncodedKey): void {
    if (isFullBuild) writeWords(key, this);
    else this.raw(key.bytes);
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
    if (isInteger) this.head(value < 0 ? Major.Negative : Major.Unsigned, value < 0 ? -1 - value : value);
    else this.float(value);
  }

  /** Writes an integer from -2^64 to 2^64 - 1. */
  integer(value: number | bigint): void {
    if (typeof value === 'bigint') this.config.write.checkBigInt?.(value, this);
    if (value < 0) this.wideHead(Major.Negative, typeof value === 'bigint' ? ~value : -1 - value);
    else this.wideHead(Major.Unsigned, value);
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
    const end = putFloat(this.view, this.offset, value, width ?? 16);
    if (width && end > this.offset + 1 + (width >> 3)) {
      this.fail(EncodeError, 'out-of-range', `the number is no float${width}`);
    }
    this.offset = end;
  }

  /** Writes a string, in the codec's form. */
  text(value: string): void {
    const hooks = this.config.write;
    if (hooks.text) hooks.text(value, this);
    else this.plainText(value);
  }

  /** Writes a string as UTF-8 past the `text` hook: as text, or with `major` 2 as a byte string. */
  plainText(value: string, major: 2 | 3 = Major.Text): void {
    this.config.write.checkText?.(value, this);
    if (isFullBuild) writeText(value, major, this);
    else writeAnyText(value, major, this);
  }

  /** Writes a byte string, in the codec's form. */
  bytes(value: Uint8Array): void {
    const hooks = this.config.write;
    if (hooks.bytes) hooks.bytes(value, this);
    else this.plainBytes(value);
  }

  /** Writes a byte string past the `bytes` hook. */
  plainBytes(value: Uint8Array): void {
    this.head(Major.Bytes, value.length);
    this.raw(value);
  }

  /** Writes a simple value; false, true, null and undefined are 20 to 23. */
  simple(value: number): void {
    if (!isSimple(value)) this.fail(EncodeError, 'out-of-range', `${value} is no simple value`);
    const { simples } = this.config;
    const entry = simples.length && simples[value];
    if (entry && !entry.read)
      this.fail(UnacceptableItemError, 'refused-simple', `simple value ${value} is refused`);
    this.head(Major.Simple, value);
  }

  /** Opens an array. Write its elements, then `leave`. `owner` is the value being written, if any. */
  array(length: number, owner?: unknown): void {
    this.enter(owner);
    this.head(Major.Array, length);
  }

  /** Opens a map, whose keys are the caller's to order and check; `writeEntries` does both. */
  map(size: number, owner?: unknown): void {
    this.enter(owner);
    this.head(Major.Map, size);
  }

  /** Writes a tag's head. Its content comes next, between `enter` and `leave` if it can nest. */
  tag(tag: number | bigint): void {
    this.wideHead(Major.Tag, tag);
    this.config.write.checkTag?.(narrow(tag), this);
  }

  /** Writes a tag and its content. A string directly under a tag is written plain: its type is the tag's. */
  tagged(tag: number | bigint, content: unknown, owner?: unknown): void {
    this.tag(tag);
    this.enter(owner);
    const bytes = typeof content === 'object' && !Array.isArray(content) && asBytes(content);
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
    const level = this.depth - this.#watchFrom - 1;
    this.#forget(level);
    if (owner && this.#ancestorSet.has(owner)) this.fail(EncodeError, 'cycle', 'the value contains itself');
    if (this.depth > this.config.maxDepth) this.failLimit('maxDepth');
    this.#ancestors[level] = owner;
    this.#ancestorSet.add(owner);
  }

  #forget(level: number): void {
    while (this.#ancestors.length > level) this.#ancestorSet.delete(this.#ancestors.pop());
  }
}
