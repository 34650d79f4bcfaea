import type { Kind } from '@cborkit/raw';

/** Kinds by their code. A fault is a node too, of kind `'invalid'`. */
export const kinds: readonly Kind[] = [
  'invalid',
  'uint',
  'nint',
  'float',
  'bytes',
  'text',
  'array',
  'map',
  'tag',
  'bool',
  'null',
  'undefined',
  'simple',
];

export const kindMask = 15;
/** On a byte: it belongs to a head or is a break. */
export const headFlag = 16;
/** On a node: it is a map key. */
export const keyFlag = 32;

/** The items of an input in order, as columns: millions of them cross from the worker without a copy. */
export interface Outline {
  bytes: Uint8Array;
  /** For each byte, its kind and flags. */
  marks: Uint8Array;
  /** For each node, its kind and flags. */
  flags: Uint8Array;
  starts: Uint32Array;
  ends: Uint32Array;
  depths: Uint16Array;
  /** The enclosing node, or -1. */
  parents: Int32Array;
  /** The place among its siblings. */
  places: Uint32Array;
  /** The first node that is not inside this one. */
  afters: Uint32Array;
}

export const kindAt = (outline: Outline, node: number): Kind => kinds[outline.flags[node] & kindMask];

export const hasChildren = (outline: Outline, node: number): boolean => outline.afters[node] > node + 1;

/** Whether a node is a simple key, which shares the row of its value, the next node. */
export const sharesRow = ({ flags, parents, afters }: Outline, node: number): boolean =>
  (flags[node] & keyFlag) > 0 && afters[node] === node + 1 && parents[node + 1] === parents[node];

/** The place of the last value in a sorted list that is not above `limit`, or -1. */
export function lastAtMost(sorted: ArrayLike<number>, limit: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** The innermost node that holds a byte. Bytes after a fault belong to the fault. */
export function nodeAt(outline: Outline, offset: number): number {
  let node = lastAtMost(outline.starts, offset);
  while (node >= 0 && outline.ends[node] <= offset && kindAt(outline, node) !== 'invalid') {
    node = outline.parents[node];
  }
  return node;
}
