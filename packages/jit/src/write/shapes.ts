import type { WriteItem, Writer } from '@cborkit/core';
import { Heat } from '../budget.js';

export type PlainObject = Record<string, unknown>;

/** Writes an object that has these `names`. If they are not those of its shape, it declines with `false`. */
export type WriteShape = (object: PlainObject, names: string[], writer: Writer) => boolean;

/** The names of an object's properties, in order. */
export class Shape {
  readonly heat = new Heat();
  write: WriteShape | undefined;

  constructor(
    readonly names: string[],
    public rival: Shape | undefined,
  ) {}
}

/** What the arrays and objects at one place have been. */
export class Site {
  /** The code for the last object, which most often suits the next. */
  writeShape: WriteShape | undefined;
  writeArray: WriteItem<unknown[]> | undefined;
  readonly arrays = new Heat();
}

// An object with more properties, or with longer names, is a dictionary.
const maxNames = 128;
const maxNameLength = 64;
const slotCount = 1024;
const maxRivals = 16;
const maxLearned = 32_768;

/** The shapes that a codec knows. */
export class Shapes {
  readonly #slots: (Shape | undefined)[] = new Array(slotCount).fill(undefined);
  #misses = 0;

  find(names: string[]): Shape | undefined {
    const { length } = names;
    if (length === 0 || length >= maxNames) return;
    let hash = names[0].charCodeAt(0) | (names[length - 1].charCodeAt(0) << 8);
    // Objects list the keys that are integers first.
    if (((hash & 255) ^ 48) < 10) return;
    for (let index = 0; index < length; index++) {
      if (names[index].length > maxNameLength) return;
      hash = Math.imul(hash + names[index].length, 0x9e3779b1);
    }
    const slot = hash >>> 22;
    let rivals = 0;
    for (let shape = this.#slots[slot]; shape !== undefined; shape = shape.rival, rivals++) {
      if (areSame(shape.names, names)) return shape;
    }
    // A full table stops learning, and makes room only after many misses: dictionaries cannot thrash it.
    this.#misses += length;
    if (this.#misses > maxLearned * 8) this.#sweep();
    if (this.#misses > maxLearned || rivals >= maxRivals) return;
    this.#slots[slot] = new Shape(names, this.#slots[slot]);
    return this.#slots[slot];
  }

  clear(): void {
    this.#slots.fill(undefined);
    this.#misses = 0;
  }

  #sweep(): void {
    this.#misses = 0;
    this.#slots.forEach((first, slot) => {
      let kept: Shape | undefined;
      for (let shape = first; shape; ) {
        const { rival } = shape;
        shape.rival = kept;
        if (shape.write) kept = shape;
        shape = rival;
      }
      this.#slots[slot] = kept;
    });
  }
}

function areSame(a: string[], b: string[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}
