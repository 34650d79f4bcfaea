import type { Config, FloatWidth, ReadItem, WriteItem } from '@cborkit/core';
import type { Grades } from './grade.js';
import type { Layout } from './struct/layout.js';
import type { FinishMap } from './struct/read-map.js';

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

/** What a node is made of, for the code that looks inside: unions, and the compiler. */
export type Structure =
  | { readonly is: 'boolean' | 'number' | 'text' | 'anyInt' | 'bigInt' }
  | { readonly is: 'integer'; readonly min: number; readonly max: number }
  | { readonly is: 'float'; readonly width: FloatWidth }
  | { readonly is: 'bytes'; readonly length: number | undefined }
  | { readonly is: 'literal'; readonly values: readonly unknown[] }
  | { readonly is: 'array'; readonly element: Node; readonly min: number; readonly max: number }
  | { readonly is: 'tuple'; readonly elements: readonly Node[] }
  | { readonly is: 'struct'; readonly layout: Layout; finisher(binder: Binder): FinishMap }
  | { readonly is: 'nullable'; readonly inner: Node }
  | { readonly is: 'tagged'; readonly tag: number | bigint; readonly inner: Node };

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
  readonly empty?: { make(): unknown; test(value: unknown): boolean };
  /** Whether a value is of the right type, its contents aside. */
  accepts(value: unknown): boolean;
  /** Whether a union may read a scalar with this node. Default: `accepts`. */
  admits?(scalar: unknown): boolean;
  /** Whether, at a glance, a union may write a value with this node. Default: `accepts`. */
  fits?(value: unknown): boolean;
  /** How well it keeps an accepted value, at any depth. Default: exactly. */
  grade?(value: unknown, grades: Grades): number;
  /** Whether a value that does not fit was still meant for this node: its discriminants match. */
  resembles?(value: unknown): boolean;
  /** Validates the contents of an accepted value, and returns it as decoding would. Default: the value. */
  validate?(value: unknown, validator: Validator): unknown;
  reader(binder: Binder, place: Place): ReadItem;
  writer(binder: Binder, place: Place): WriteItem;
}

export const fits = (node: Node, value: unknown): boolean =>
  node.fits ? node.fits(value) : node.accepts(value);

export const expectedValue = (node: Pick<Node, 'expected' | 'expectedValue'>): string =>
  node.expectedValue ?? node.expected;
