import type { Config, FloatWidth, Reader, ReadItem, WriteItem, Writer } from '@cborkit/core';
import type { MapKeys } from '@cborkit/core/kit';
import type { Properties } from './objects.js';

export type Kind = 'integer' | 'float' | 'bytes' | 'text' | 'array' | 'map' | 'tag' | 'simple' | 'any';

/** Where an item stands. Codecs treat strings differently as map keys and directly under a tag. */
export type Place = 'value' | 'key' | 'content';

/** Prepares, for one codec, the functions that read and write each node. */
export interface Binder {
  readonly config: Config;
  read(node: Node, place?: Place): ReadItem;
  write(node: Node, place?: Place): WriteItem;
}

export interface Validator {
  readonly issues: readonly unknown[];
  readonly grades: Grades;
  /** Validates a part of the current value, and returns its output. */
  child(key: unknown, node: Node, value: unknown): unknown;
  /** Validates the current value against another node. */
  same(node: Node, value: unknown): unknown;
  /** Runs a user's function, and reports what it throws. */
  attempt(action: () => unknown): unknown;
  report(message: string, ...keys: unknown[]): void;
}

/** The grades that unions have given, so that nested ones look at each object once. */
export type Grades = Map<Node, Map<unknown, number>>;

/** One field of a struct, resolved. */
export interface Slot {
  readonly name: string;
  /** The map key, or the index in an array. */
  readonly key: string | number;
  readonly node: Node;
  readonly isRequired: boolean;
  /** Makes the value of an absent field. */
  readonly fill: (() => unknown) | undefined;
  /** Whether a value is left out. */
  readonly omits: ((value: unknown) => boolean) | undefined;
  /** Every object inherits a property of this name, so it cannot simply be assigned. */
  readonly isInherited: boolean;
}

/** What `rest()` adds to a struct. */
export interface Keeper {
  /** The unknown elements that an object keeps, for a struct written as an array. */
  elements(layout: Layout, object: Properties, writer: Writer): unknown[] | undefined;
  /** Prepares a function that writes an object if it keeps unknown entries, and says whether it did. */
  mapWriter(layout: Layout, binder: Binder): (object: Properties, writer: Writer) => boolean;
  /** Validates the unknown fields, and returns them as decoding would. */
  validate(layout: Layout, object: Properties, validator: Validator): unknown;
}

export interface Layout {
  readonly isArray: boolean;
  readonly slots: readonly Slot[];
  readonly keys: ReadonlySet<unknown>;
  /** If a field has an integer key: gives the integer that a key from JSON spells, and any other key as it is. */
  readonly asInteger: ((reader: Reader, key: unknown) => unknown) | undefined;
  readonly requiredCount: number;
  readonly rest: (Keeper & { readonly name: string; readonly node: Node }) | undefined;
  readonly refusesUnknown: boolean;
  /** What each result takes from `maxMemory`, beyond a plain object. */
  readonly cost: number;
  /** Every property that the struct declares. */
  readonly names: ReadonlySet<string>;
}

/**
 * Reads the entries of the map at `start` from `index` on, and leaves it. `object` has the fields of
 * the entries before, and `keys` has checked their keys, if the codec checks keys. In an indefinite
 * map, `more` has been asked about the entry at `index`.
 */
export type FinishMap = (
  reader: Reader,
  object: Properties,
  start: number,
  count: number,
  index: number,
  keys: MapKeys | undefined,
  unknowns?: Map<unknown, unknown>,
) => Properties;

/** What a node is made of, for the code that looks inside: unions, and the compiler. */
export type Structure =
  | { readonly is: 'boolean' | 'number' | 'text' | 'anyInt' }
  | { readonly is: 'integer'; readonly min: number; readonly max: number }
  | { readonly is: 'float'; readonly width: FloatWidth; readonly isFixed: boolean }
  | { readonly is: 'bytes'; readonly length: number | undefined }
  | { readonly is: 'literal'; readonly values: readonly unknown[] }
  | { readonly is: 'array'; readonly element: Node; readonly min: number; readonly max: number }
  | { readonly is: 'tuple'; readonly elements: readonly Node[] }
  | { readonly is: 'struct'; readonly layout: Layout; finisher(binder: Binder): FinishMap }
  | { readonly is: 'nullable'; readonly inner: Node }
  | { readonly is: 'tagged'; readonly tag: number | bigint; readonly inner: Node };

/** The value that `omitEmpty` leaves out. */
export interface Empty {
  make(): unknown;
  test(value: unknown): boolean;
}

/** The inside of a schema. */
export interface Node {
  /** Completes the sentence "expected ...". */
  readonly expected: string;
  /** The same, of a value to encode, where that differs. */
  readonly expectedValue?: string;
  /** The kinds of item that it writes. A node that only wraps others has `members` instead. */
  readonly kinds?: readonly Kind[];
  members?(): readonly Node[];
  /** Whether its value differs from that of its members. */
  readonly converts?: boolean;
  readonly structure?: Structure;
  /** Default: by its structure. */
  readonly empty?: Empty;
  /** Whether a value is of the right type, its contents aside. */
  accepts(value: unknown): boolean;
  /** Whether a union may read a scalar with this node. Default: `accepts`. */
  admits?(scalar: unknown): boolean;
  /** Whether, at a glance, a union may write a value with this node. Default: by its structure, or `accepts`. */
  fits?(value: unknown): boolean;
  /** How well it keeps an accepted value, at any depth. Default: by its structure, or exactly. */
  grade?(value: unknown, grades: Grades): number;
  /** Whether a value that does not fit was still meant for this node: its discriminants match. Default: by its structure. */
  resembles?(value: unknown): boolean;
  /** Validates the contents of an accepted value, and returns it as decoding would. Default: the value. */
  validate?(value: unknown, validator: Validator): unknown;
  /** Whether it holds every item that starts with `initial`, and makes of it what the codec does. Default: no. */
  readsAsCodec?(initial: number, config: Config): boolean;
  reader(binder: Binder, place: Place): ReadItem;
  writer(binder: Binder, place: Place): WriteItem;
}

export const expectedValue = (node: Pick<Node, 'expected' | 'expectedValue'>): string =>
  node.expectedValue ?? node.expected;
