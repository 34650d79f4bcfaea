// What generated modules are written in. It holds the matcher and the encoder, and no parser.
import { bind, type Copied, type Schema } from '@cborkit/schema';
import type * as model from './model.js';
import { maxUint, minInt } from './model.js';
import { schemaOf } from './schema.js';

export type { Simple } from '@cborkit/core';
export { pattern } from './regexp/automaton.js';

/**
 * A rule of a generated module. It is a schema for `bind`, and reads and writes by itself with no extensions.
 * `Decoded` is a parameter only so that every rule is a `Rule<unknown>`.
 */
export interface Rule<Value, Decoded = Copied<Value>> extends Schema<Value> {
  decode(bytes: Uint8Array | ArrayBuffer): Decoded;
  encode(value: Value): Uint8Array;
}

/** A tag that its content would not give away. Decoding makes it a `Tagged`. */
export interface Tag<Number extends number | bigint, Value> {
  readonly tag: Number;
  readonly value: Value;
}

/** The content of a `.cbor` or `.cborseq` byte string. */
export interface Embedded<Value> {
  value: Value;
  /** The content as it arrived; decoding always sets it. It is written back unless `value` has changed. */
  bytes?: Uint8Array;
}

declare const part: unique symbol;

/** A type or a group. What is inside is not public. */
export interface Part {
  readonly [part]?: never;
}

type Piece = Part | Rule<unknown>;
type Integer = number | bigint;

const nodes = /* @__PURE__ */ new WeakMap<object, model.Rule>();
const typeOf = (piece: Piece) => nodes.get(piece) ?? (piece as model.Type);
const make = <Node extends model.Type | model.Group>(node: Omit<Node, 'at'>): Part =>
  ({ ...node, at: undefined }) as Part;
const groupKinds = ['entry', 'repeat', 'sequence', 'alternatives', 'group'];

function groupOf(pieces: readonly Piece[]): model.Group {
  const groups = pieces.map((piece) =>
    !nodes.has(piece) && groupKinds.includes((piece as model.Group).kind)
      ? (piece as model.Group)
      : entry(undefined, undefined, false, piece),
  );
  return groups.length === 1 ? groups[0] : { kind: 'sequence', groups };
}

const entry = (
  name: string | undefined,
  key: Piece | undefined,
  isCut: boolean,
  type: Piece,
): model.Entry => ({
  kind: 'entry',
  name,
  key: key && typeOf(key),
  isCut,
  type: typeOf(type),
});

function lazily<Result>(compute: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= compute());
}

/** A named type. Its body is made when it is first used, so rules can refer to each other in any order. */
export function rule<Value>(name: string, body: () => Piece): Rule<Value> {
  const node: model.Rule = { kind: 'rule', at: undefined, name, body: lazily(() => typeOf(body())) };
  const schema = schemaOf<Value>(node);
  const bound = lazily(() => bind(schema));
  const result: Rule<Value> = Object.freeze({
    ...schema,
    decode: (...args: [Uint8Array | ArrayBuffer]) => bound().decode(...args),
    encode: (...args: [Value]) => bound().encode(...args),
  });
  nodes.set(result, node);
  return result;
}

export const any = (): Part => make({ kind: 'any' });

/** An integer, a string, a boolean, `null` or `undefined`. */
export const literal = (value: Integer | string | Uint8Array | boolean | null | undefined): Part =>
  make<model.LiteralType>({ kind: 'literal', value });

export const bool = (): Part => choice(literal(false), literal(true));

export const int = (min: Integer = minInt, max: Integer = maxUint): Part =>
  make<model.IntType>({ kind: 'int', min, max });

export const uint = (max: Integer = maxUint): Part => int(0, max);

export const bignum = (
  tag: 2 | 3,
  min: Integer = tag === 2 ? 0 : -Infinity,
  max: Integer = tag === 2 ? Infinity : -1,
): Part => make<model.BignumType>({ kind: 'bignum', tag, min, max });

/** The floats that a width can hold. With bounds, NaN is not among them. */
export const float = (width: 16 | 32 | 64 = 64, min?: number, max = Infinity): Part =>
  make<model.FloatType>({ kind: 'float', width, min: min ?? -Infinity, max, nan: min === undefined });

/** The bounds are on the size in bytes. */
export const text = (
  min = 0,
  max = Infinity,
  matching?: { readonly source: string; test(text: string): boolean },
): Part => make<model.TextType>({ kind: 'text', min, max, pattern: matching });

export const bytes = (min = 0, max = Infinity): Part => make<model.BytesType>({ kind: 'bytes', min, max });

export const simple = (min: number, max: number): Part =>
  make<model.SimpleType>({ kind: 'simple', min, max });

/** Unsigned integers and byte strings that have bits set only within these ranges. */
export const bits = (...ranges: (readonly [min: number, max: number])[]): Part =>
  make<model.BitsType>({ kind: 'bits', allowed: ranges.map(([min, max]) => ({ min, max })) });

/** With one number the value is the content, and with a range it is a `Tag`. */
export function tag(number: Integer | readonly [min: Integer, max: Integer], content: Piece): Part {
  const [min, max] = typeof number === 'object' ? number : [number, number];
  return make<model.TagType>({ kind: 'tag', min, max, content: typeOf(content) });
}

/** Makes a `Tag` of the value of a type that starts with that tag. */
export const boxed = (number: Integer, type: Piece): Part =>
  make<model.BoxedType>({ kind: 'boxed', tag: number, type: typeOf(type) });

/** Short for `boxed(number, tag(number, content))`. */
export const boxedTag = (number: Integer, content: Piece): Part => boxed(number, tag(number, content));

/** A choice of `boxedTag` for each number from `min` to `max`. */
export const boxedTags = (min: number, max: number, content: Piece): Part =>
  make<model.ChoiceType>({
    kind: 'choice',
    options: Array.from({ length: max - min + 1 }, (_, index) => typeOf(boxedTag(min + index, content))),
  });

export const cbor = (content: Piece): Part =>
  make<model.EmbeddedType>({ kind: 'embedded', content: typeOf(content), isSequence: false });

export const cborSequence = (content: Piece): Part =>
  make<model.EmbeddedType>({ kind: 'embedded', content: typeOf(content), isSequence: true });

export const both = (type: Piece, other: Piece): Part =>
  make<model.BothType>({ kind: 'both', type: typeOf(type), other: typeOf(other), isNegated: false });

export const except = (type: Piece, other: Piece): Part =>
  make<model.BothType>({ kind: 'both', type: typeOf(type), other: typeOf(other), isNegated: true });

export const choice = (...options: Piece[]): Part =>
  make<model.ChoiceType>({ kind: 'choice', options: options.map(typeOf) });

export const array = (...group: Piece[]): Part =>
  make<model.ArrayType>({ kind: 'array', group: groupOf(group) });

export const map = (...group: Piece[]): Part => make<model.MapType>({ kind: 'map', group: groupOf(group) });

/** An element of an array that goes in a property. */
export const element = (name: string, type: Piece): Part => entry(name, undefined, false, type) as Part;

/** A member of a map that goes in a property, written `key: type`. No later entry can take its key. */
export const field = (name: Integer | string, type: Piece, key = name): Part =>
  entry(`${name}`, literal(key), true, type) as Part;

/** The same without the cut, written `key => type`. */
export const openField = (name: Integer | string, type: Piece, key = name): Part =>
  entry(`${name}`, literal(key), false, type) as Part;

/** A member of a map whose key is a type. */
export const member = (key: Piece, type: Piece, isCut = false): Part =>
  entry(undefined, key, isCut, type) as Part;

export const repeat = (min: number, max: number, ...group: Piece[]): Part =>
  make<model.Repeat>({ kind: 'repeat', name: undefined, min, max, group: groupOf(group) });

export const optional = (...group: Piece[]): Part => repeat(0, 1, ...group);

export const many = (...group: Piece[]): Part => repeat(0, Infinity, ...group);

/** Puts what a repetition in an array matches in a property. */
export const list = (name: string, repetition: Part): Part => ({ ...repetition, name }) as Part;

/** A choice of groups, written `//`. */
export const oneOf = (...options: (readonly Piece[])[]): Part =>
  make<model.Alternatives>({ kind: 'alternatives', groups: options.map(groupOf) });

/** A named group that contains itself, or is too large to be copied. */
export const group = (name: string, body: () => readonly Piece[]): Part =>
  make<model.GroupRule>({ kind: 'group', name, body: lazily(() => groupOf(body())) });
