import { compareBytes, type Writer } from '@cborkit/core';

// The fields of one entry in the table.
const hashField = 0;
const olderField = 1;
const startField = 2;
const keyEndField = 3;
const endField = 4;
const markField = 5;
const stride = 6;

const initialSize = 4096;
// A secret seed keeps an input from choosing keys that share a bucket. It never shows in a result.
const seed = /* @__PURE__ */ (() => (Math.random() * 2 ** 32) | 0)();

/**
 * The entries of every open map, as ranges of a writer's output, in either format. Finding a repeated
 * key is fast because it makes no string: keys are hashed in place, into one table shared by all maps.
 */
export class Entries {
  /** The position of the next entry. Its value when a map opens is that map's `base`. */
  top = stride;
  #table = new Int32Array(initialSize);
  /** The newest entry of each bucket, or 0. Each entry leads to an older one. */
  #buckets = new Int32Array(initialSize);

  /** Once every map is closed, lets go of a table that grew. */
  clear(): void {
    if (this.#table.length > initialSize) this.#resize(initialSize);
  }

  /**
   * Adds the key written from `start` on, and returns its entry; or, negated, the entry of the map at
   * `base` that has this key already. A new entry keeps `isMarked`.
   */
  add(writer: Writer, base: number, start: number, isMarked = false): number {
    if (this.top + stride > this.#table.length) this.#resize(this.#table.length * 2);
    writer.reserve(3);
    const { output, view, offset: end } = writer;
    const table = this.#table;
    const buckets = this.#buckets;
    let hash = seed ^ (end - start);
    for (let at = start; at < end; at += 4) {
      // The shift drops what follows the key. It is a multiple of 32, and so none, for a whole word.
      hash = mix(hash ^ (view.getInt32(at, true) << (Math.min(end - at, 4) * -8)));
    }
    const bucket = (hash >>> 7) & (buckets.length - 1);
    for (let entry = buckets[bucket]; entry >= base; entry = table[entry + olderField]) {
      if (
        table[entry + hashField] === hash &&
        !compareBytes(this.#keyOf(entry, output), output.subarray(start, end))
      )
        return -entry;
    }
    const entry = this.top;
    table[entry + hashField] = hash;
    table[entry + olderField] = buckets[bucket];
    table[entry + startField] = start;
    table[entry + keyEndField] = end;
    table[entry + markField] = +isMarked;
    buckets[bucket] = entry;
    this.top = entry + stride;
    return entry;
  }

  /** Notes where an entry's value ends. */
  finish(entry: number, end: number): void {
    this.#table[entry + endField] = end;
  }

  /** Lets a later entry with the same key take the place of `entry`, once the map is rewritten. */
  replace(entry: number, start: number, end: number): void {
    const table = this.#table;
    table[entry + keyEndField] += start - table[entry + startField];
    table[entry + startField] = start;
    table[entry + endField] = end;
  }

  isMarked(entry: number): boolean {
    return this.#table[entry + markField] > 0;
  }

  /** Writes the key of `entry` again, from `start` on. */
  repeatKey(writer: Writer, entry: number, start: number): void {
    writer.offset = start;
    writer.raw(this.#keyOf(entry, writer.output));
  }

  sizeOf(base: number): number {
    return (this.top - base) / stride;
  }

  /** Writes the entries of the map at `base` again from `start` on, sorted if `compare` is given. */
  rewrite(writer: Writer, base: number, start: number, compare?: (a: Uint8Array, b: Uint8Array) => number) {
    const table = this.#table;
    const end = writer.offset;
    // The writer's free room is the scratch space, so nested maps do not each allocate their size.
    writer.reserve(end - start);
    const { output } = writer;
    const order = new Int32Array(this.sizeOf(base)).map((_, index) => base + index * stride);
    if (compare) order.sort((a, b) => compare(this.#keyOf(a, output), this.#keyOf(b, output)));
    let at = end;
    for (const entry of order) {
      output.copyWithin(at, table[entry + startField], table[entry + endField]);
      at += table[entry + endField] - table[entry + startField];
    }
    output.copyWithin(start, end, at);
    writer.offset = start + at - end;
  }

  /** Forgets the entries of the map at `base`. */
  close(base: number): void {
    const table = this.#table;
    const buckets = this.#buckets;
    for (let entry = this.top - stride; entry >= base; entry -= stride) {
      buckets[(table[entry + hashField] >>> 7) & (buckets.length - 1)] = table[entry + olderField];
    }
    this.top = base;
  }

  #keyOf(entry: number, output: Uint8Array): Uint8Array {
    return output.subarray(this.#table[entry + startField], this.#table[entry + keyEndField]);
  }

  #resize(size: number): void {
    const table = new Int32Array(size);
    const buckets = new Int32Array(size);
    table.set(this.#table.subarray(0, this.top));
    for (let entry = stride; entry < this.top; entry += stride) {
      const bucket = (table[entry + hashField] >>> 7) & (buckets.length - 1);
      table[entry + olderField] = buckets[bucket];
      buckets[bucket] = entry;
    }
    this.#table = table;
    this.#buckets = buckets;
  }
}

// Two rounds, since one would let a flipped top bit through for the next word to cancel.
function mix(hash: number): number {
  const once = Math.imul(hash, 0x85ebca6b);
  return Math.imul(once ^ (once >>> 15), 0xc2b2ae35);
}
