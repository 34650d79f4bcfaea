import {
  type Bounds,
  type Constant,
  type FloatType,
  type Integer,
  leavesOf,
  maxUint,
  minInt,
  narrow,
  type Site,
  type Type,
} from '../model.js';
import type { Value } from '../syntax/tree.js';
import { holds, isInteger } from '../values.js';

// Two choices are intersected pair by pair only up to this many pairs. Beyond it, both are matched.
const maxPairs = 1000;

export const anyOf = (options: readonly Type[], at: Site): Type =>
  options.length === 1 ? options[0] : { kind: 'choice', at, options };

export const never = (at: Site): Type => anyOf([], at);

export const literal = (value: Constant, at: Site): Type => ({ kind: 'literal', at, value });

export const floats = (min: number, max: number, at: Site): FloatType => ({
  kind: 'float',
  at,
  width: 64,
  min,
  max,
  nan: false,
});

const greater = <Bound extends Integer>(a: Bound, b: Bound) => (a > b ? a : b);
const lesser = <Bound extends Integer>(a: Bound, b: Bound) => (a < b ? a : b);

/** The integers of major types 0 and 1 within bounds, which may be infinite. */
export function ints(from: Integer, to: Integer, at: Site): Type[] {
  const min = narrow(greater(from, minInt));
  const max = narrow(lesser(to, maxUint));
  return min > max ? [] : [min === max ? literal(min, at) : { kind: 'int', at, min, max }];
}

/** The bignums within bounds, which may be infinite. */
export function bignums(min: Integer, max: Integer, at: Site): Type[] {
  const both = [
    { kind: 'bignum', at, tag: 2, min: greater(min, 0), max },
    { kind: 'bignum', at, tag: 3, min, max: lesser(max, -1) },
  ] as const;
  return both.filter((type) => type.min <= type.max);
}

/** A range of integers. The part of it that no head can hold is made of bignums. */
export const integers = (min: bigint, max: bigint, at: Site): Type[] => [
  ...ints(min, max, at),
  ...bignums(greater(min, maxUint + 1n), max, at),
  ...bignums(min, lesser(max, minInt - 1n), at),
];

export function valueType(value: Value, at: Site): Type {
  if (typeof value === 'bigint') return integers(value, value, at)[0];
  return typeof value === 'number' ? floats(value, value, at) : literal(value, at);
}

/** The values of a type that is a choice of numbers and strings; `undefined` for any other type. */
export function valuesOf(type: Type): Value[] | undefined {
  const values: Value[] = [];
  for (const leaf of leavesOf(type)) {
    const value = leaf.kind === 'literal' ? leaf.value : undefined;
    if (leaf.kind === 'float' && leaf.min === leaf.max) values.push(leaf.min);
    else if (leaf.kind === 'bignum' && leaf.min === leaf.max) values.push(BigInt(leaf.min));
    else if (value === undefined || value === null || typeof value === 'boolean') return undefined;
    else values.push(typeof value === 'number' ? BigInt(value) : value);
  }
  return values;
}

/** The unsigned integers of a type that holds only integers; `undefined` for any other type. */
export function boundsOf(type: Type): Bounds<Integer>[] | undefined {
  const all: Bounds<Integer>[] = [];
  for (const leaf of leavesOf(type)) {
    if (leaf.kind === 'int') all.push({ min: greater(leaf.min, 0), max: leaf.max });
    else if (leaf.kind !== 'literal' || !isInteger(leaf.value)) return undefined;
    else all.push({ min: greater(leaf.value, 0), max: leaf.value });
  }
  return all.filter(({ min, max }) => min <= max);
}

/** The float next to a value, upwards or downwards. */
export function nextFloat(value: number, direction: 1 | -1): number {
  if (value === 0) return direction * Number.MIN_VALUE;
  if (value === direction * Infinity) return Number.NaN;
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value);
  view.setBigInt64(0, view.getBigInt64(0) + BigInt(direction * Math.sign(value)));
  return view.getFloat64(0);
}

const plainKinds = new Set(['int', 'float', 'text', 'bytes', 'literal', 'bignum', 'any']);

/** The items of both types. Where it can, it makes one type, which is faster to match and to explain. */
export function intersect(type: Type, other: Type, at: Site): Type {
  const left = leavesOf(type);
  const right = leavesOf(other);
  if (left.length * right.length > maxPairs || !left.every(({ kind }) => plainKinds.has(kind))) {
    return { kind: 'both', at, type, other, isNegated: false };
  }
  return anyOf(
    left.flatMap((first) =>
      first.kind === 'any' ? other : right.flatMap((second) => meet(first, second, at)),
    ),
    at,
  );
}

function meet(first: Type, second: Type, at: Site): Type[] {
  const both = (type: Type, other: Type): Type[] => [{ kind: 'both', at, type, other, isNegated: false }];
  if (second.kind === 'any') return [first];
  if (second.kind === 'both') return both(first, second);
  if (second.kind === 'tag') return first.kind === 'bignum' ? both(first, second) : [];
  if (second.kind === 'bits' || second.kind === 'embedded') {
    const value = first.kind === 'literal' ? first.value : undefined;
    const isBytes = first.kind === 'bytes' || value instanceof Uint8Array;
    if (second.kind === 'bits')
      return isBytes || first.kind === 'int' || isInteger(value) ? both(first, second) : [];
    if (first.kind === 'bytes' && !first.min && first.max === Infinity) return [second];
    return isBytes ? both(second, first) : [];
  }
  if ([first, second].some(({ kind }) => kind === 'float' || kind === 'bignum') && first.kind !== second.kind)
    return [];
  if (first.kind === 'literal') return holds(second, first.value) ? [first] : [];
  if (second.kind === 'literal') return holds(first, second.value) ? [second] : [];
  if (first.kind !== second.kind || !('min' in first && 'min' in second)) return [];
  const min = greater(first.min, second.min);
  const max = lesser(first.max, second.max);
  if (!(min <= max)) return [];
  if (first.kind === 'int') return ints(min, max, at);
  const met = { ...first, at, min, max } as Type;
  if (met.kind === 'float' && second.kind === 'float') {
    return [{ ...met, width: lesser(met.width, second.width), nan: met.nan && second.nan }];
  }
  if (met.kind !== 'text' || second.kind !== 'text' || !second.pattern) return [met];
  return met.pattern ? both(met, second) : [{ ...met, pattern: second.pattern }];
}
