import type { FacetInput } from './facet.js';
import type { FloatWidth } from './float.js';
import type { Options } from './options.js';
import type { Reader, ReadItem } from './read/reader.js';
import type { WriteItem, Writer } from './write/writer.js';

/** A plain, named value that adds to a codec. */
export interface Extension {
  readonly name: string;
  /** Replaces what earlier extensions claim, where that would otherwise be a `ConfigError`. */
  readonly overrides?: boolean;
  readonly tags?: readonly TagEntry[];
  readonly simples?: readonly SimpleEntry[];
  readonly types?: readonly TypeMapping[];
  /** Options that the extension depends on. Another value for one of them is a conflict. */
  readonly options?: Options;
  readonly read?: ReadHooks;
  readonly write?: WriteHooks;
  /** Inputs to facets, each made with the facet's `of`, and wrappers from `wrapRead` and `wrapWrite`. */
  readonly provides?: readonly FacetInput[];
  /** What the extension was made with. Two with the same name and equal settings count as one. */
  readonly settings?: object;
  /** The name of the preset that the extension belongs to, which a conflict then mentions. */
  readonly partOf?: string;
  /** Whether `extend` may replace it with one of the same name. By default, not in a preset or a nested array. */
  readonly replaceable?: boolean;
  /** In `extend`, takes the place of a replaceable extension of the same name even where the two do not clash. */
  readonly replaces?: boolean;
  /** Marks a default that is left out when a protocol's preset has a part of the same name. */
  readonly yields?: boolean;
}

/** Arrays of extensions nest, so a preset is an extension too. */
export type Extensions = Extension | readonly Extensions[];

/** How one tag is read. It needs `read`, `context` or both. */
export interface TagEntry {
  readonly tag: number | bigint;
  /** Reads exactly the tag's content. Without it the tag is transparent: it reads as its content. */
  read?(reader: Reader, tag: number | bigint): unknown;
  /** While the content is read, `reader.context[context]` holds the tag number. */
  readonly context?: string;
}

/** What one simple value stands for. With no `read`, it is refused in both directions. */
export interface SimpleEntry {
  readonly simple: number;
  read?(reader: Reader): unknown;
}

/**
 * Writes the instances of a class and its subclasses. `BigInt` stands for integers beyond 64 bits.
 * The kit's `classMapping` makes one whose `write` infers its value.
 */
export interface ClassMapping<Value = unknown> {
  readonly class: { readonly prototype: Value; readonly name: string };
  /** Writes exactly one item. */
  write(value: Value, writer: Writer): void;
}

/** Writes the values that pass a test. Tests run in the order given, before classes are looked up. */
export interface PredicateMapping<Value = unknown> {
  test(value: unknown): boolean;
  /**
   * What is tested; the less, the faster. `instances`: class instances and values with no CBOR form.
   * `objects` (the default): plain objects and arrays too. `all`: primitives too.
   */
  readonly sees?: 'instances' | 'objects' | 'all';
  /** Writes exactly one item. */
  write(value: Value, writer: Writer): void;
}

export type TypeMapping = ClassMapping | PredicateMapping;

/**
 * A hook named `check...` refuses by throwing, and those of all extensions run. Every other hook
 * has one owner, and any number of wrappers. For a text map key, the outcome of a check must depend on
 * the arguments' bytes alone: keys that have passed are cached.
 */
export interface ReadHooks {
  /** A head of major type 0 to 6 that is longer than a byte, or indefinite (`argument` is -1). */
  checkHead?(argument: number, reader: Reader): void;
  /** An integer of major type 0 or 1 that is not a safe integer. */
  checkBigInt?(value: bigint, reader: Reader): void;
  checkFloat?(value: number, width: FloatWidth, reader: Reader): void;
  checkText?(value: string, reader: Reader): void;
  checkTag?(tag: number | bigint, reader: Reader): void;
  /** A map key, from `start` to `reader.offset`. The key before it is empty for a map's first key. */
  checkKey?(start: number, previousStart: number, previousEnd: number, reader: Reader): void;
  /**
   * A number is about to be rounded for a typed destination that cannot hold it.
   * @deprecated The core never calls it. It is an alias for the facet `rounding` of `@cborkit/strict-float`.
   */
  checkRounding?(value: number | bigint, width: FloatWidth, reader: Reader): void;
  /** Reads a float that has no typed destination, unless floats are boxed. */
  float?(reader: Reader): unknown;
  /** Reads a byte string that has no typed destination. */
  bytes?(reader: Reader): unknown;
  /**
   * Reads a byte string for a text destination. Without the hook, that is a mismatch.
   * @deprecated The core never calls it. It is an alias for the facet `conversions` of `@cborkit/text-tags`.
   */
  bytesAsText?(reader: Reader): string;
  /**
   * Reads a text or byte string for a bytes destination. Without the hook, text is a mismatch.
   * @deprecated The core never calls it. It is an alias for the facet `conversions` of `@cborkit/text-tags`.
   */
  textAsBytes?(reader: Reader): Uint8Array;
  /** Runs around each top-level item, which `read` reads. */
  item?(reader: Reader, read: ReadItem): unknown;
  /**
   * Reads a value that has no schema: a top-level one, a transparent tag's content, and whatever is
   * asked for with `reader.value()`. It is not called for each element or entry.
   */
  value?(reader: Reader): unknown;
  /** Reads a map that has no typed destination: with `asMap` as a `Map`, whatever its keys. */
  map?(reader: Reader, asMap?: boolean): unknown;
  /** Gives the key to store in place of one that was read. Duplicates are looked for afterwards. */
  key?(key: unknown, reader: Reader): unknown;
  /** Gives the value to store under a key or an index of `container`, in place of the one that was read. */
  entry?(value: unknown, key: unknown, container: object, reader: Reader): unknown;
  /** Sees an array, a map or a `Tagged` before it is filled, and again if an object has to become a `Map`. */
  open?(container: object, reader: Reader): void;
  /** Sees each string as it is read, keys too. It starts at `reader.start`, and a rewind shows it again. */
  string?(value: string | Uint8Array, reader: Reader): void;
  /**
   * Is asked when a tag stands where a typed reader expects its item. If the tag stands for another
   * item, it returns a function that applies `read` to that item and leaves the reader after the tag.
   * The hook itself must leave the reader where it was. With `isOptional` the caller can take the tag
   * as it is, and the hook must decline a cycle, or an item that lies in other bytes.
   */
  reference?(reader: Reader, isOptional?: boolean): (<Value>(read: ReadItem<Value>) => Value) | undefined;
}

/** These combine as `ReadHooks` do. */
export interface WriteHooks {
  /** A bigint about to be written as major type 0 or 1. */
  checkBigInt?(value: bigint, writer: Writer): void;
  checkFloat?(value: number, writer: Writer): void;
  checkText?(value: string, writer: Writer): void;
  checkTag?(tag: number | bigint, writer: Writer): void;
  /** A map key as encoded. */
  checkKey?(key: Uint8Array, writer: Writer): void;
  /**
   * A number is about to be rounded for a typed field that cannot hold it.
   * @deprecated The core never calls it. It is an alias for the facet `rounding` of `@cborkit/strict-float`.
   */
  checkRounding?(value: number | bigint, width: FloatWidth, writer: Writer): void;
  /** Writes tag heads in front of each top-level item. */
  prefix?(writer: Writer): void;
  float?(value: number, writer: Writer): void;
  text?(value: string, writer: Writer): void;
  /** Writes a string that is a map key. Defaults to the `text` hook. */
  key?(value: string, writer: Writer): void;
  bytes?(value: Uint8Array, writer: Writer): void;
  /**
   * Writes a byte array whose length a schema fixes. Defaults to the `bytes` hook.
   * @deprecated The core never calls it. It is an alias for the facet `conversions` of `@cborkit/text-tags`.
   */
  fixedBytes?(value: Uint8Array, writer: Writer): void;
  /** Writes a plain object. */
  object?(value: Record<string, unknown>, writer: Writer): void;
  /** Orders the keys of every map by their encoded bytes. */
  compareKeys?(a: Uint8Array, b: Uint8Array): number;
  /** Runs around each top-level item, inside its prefix. `write` writes it. */
  item?(value: unknown, writer: Writer, write: WriteItem): void;
  /** Writes any value that has no schema, before the type mappings see it. */
  value?(value: unknown, writer: Writer): void;
  /** Writes an array that no mapping claims. */
  array?(value: unknown[], writer: Writer): void;
  /** Writes a `Map` that no mapping claims. */
  map?(value: Map<unknown, unknown>, writer: Writer): void;
  /** Writes a value that has neither a mapping nor a built-in form. By default, that is an error. */
  fallback?(value: unknown, writer: Writer): void;
}
