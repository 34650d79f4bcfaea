import type { EncodedKey } from '@cborkit/core';

/** How many keys one codec remembers, counting each use in a shape. */
const capacity = 16_384;
const longestKey = 128;
const largestShape = 256;

/** A sequence of keys, in the order that an object lists them. Shapes form a tree, one key a step. */
export class Shape {
  /** The keys in the codec's order, once an object of just this shape has been written. */
  sorted: EncodedKey[] | undefined;
  // The step last taken from here: it is nearly always the next one too, and needs no lookup.
  #last: Shape | undefined;
  #steps: Map<string, Shape> | undefined;

  constructor(readonly key = '') {}

  get isLeaf(): boolean {
    return !this.#last;
  }

  next(key: string): Shape | undefined {
    const last = this.#last;
    if (last === undefined || last.key === key) return last;
    const shape = this.#steps?.get(key);
    if (shape) this.#last = shape;
    return shape;
  }

  add(key: string): Shape {
    const shape = new Shape(key);
    if (this.#last) {
      this.#steps ??= new Map([[this.#last.key, this.#last]]);
      this.#steps.set(key, shape);
    }
    this.#last = shape;
    return shape;
  }
}

/** The shapes that one codec has met. Bounded: when it is full, it starts again, and learns more warily. */
export class ShapeTree {
  root = new Shape();
  #size = 0;
  #hasOverflowed = false;
  #dial = 0;

  /**
   * The shape of keys that have been met before. New keys get only their first unknown step noted,
   * so that dictionaries, whose keys seldom come back, take next to no room from records.
   */
  admit(keys: readonly string[]): Shape | undefined {
    if (this.#hasOverflowed && !this.#isSampled()) return undefined;
    if (keys.length > largestShape || keys.some((key) => key.length > longestKey)) return undefined;
    if (this.#size > capacity) {
      this.root = new Shape();
      this.#size = 0;
      this.#hasOverflowed = true;
    }
    let shape = this.root;
    for (const key of keys) {
      let next = shape.next(key);
      if (!next) {
        const isRepeat = shape.isLeaf && shape !== this.root && !shape.sorted;
        next = shape.add(key);
        this.#size++;
        if (!isRepeat) return undefined;
      }
      shape = next;
    }
    this.#size += keys.length;
    return shape;
  }

  /** True one time in eight. Steps of the golden ratio fall in line with no pattern in the data. */
  #isSampled(): boolean {
    this.#dial = (this.#dial + 0.618_034) % 1;
    return this.#dial < 1 / 8;
  }
}
