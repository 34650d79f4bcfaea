import type { Reader } from '@cborkit/core';
import { Heat } from '../budget.js';

/** Reads the map at `at`. With `undefined` it declines, and has changed nothing. */
export type ReadMap = (reader: Reader, view: DataView, end: number, at: number, initial: number) => unknown;

/** What the values at one place have been. The code for that place covers these, and calls out for the rest. */
export class Site {
  /** One bit for each `Kind`. */
  kinds = 0;
  family: Family | undefined;
  elements: Site | undefined;
}

export enum Kind {
  Unsigned = 1,
  Negative = 2,
  Text = 8,
  Array = 16,
  Map = 32,
  Simple = 128,
  Float = 256,
}

export const kindOf = (initial: number): Kind => (initial > 0xf8 ? Kind.Float : 1 << (initial >> 5));

const noBytes = /* @__PURE__ */ new Uint8Array();

/**
 * A text key at its place in a sequence of keys that was read before. The sequence has passed the
 * codec's checks and holds no duplicate, so a key that continues it needs only its bytes compared.
 */
export class Step extends Site {
  /** The newest of the keys that have followed this one. */
  next: Step | undefined;
  /** Of the maps that end here. */
  readonly heat = new Heat();
  /** Whether generated code reads this key. */
  isCovered = false;
  /** Whether generated code makes the objects that end here. */
  isBuilt = false;
  readonly size: number;
  readonly #words: number[] = [];

  constructor(
    readonly key = '',
    /** The encoded key, head included. */
    readonly bytes: Uint8Array = noBytes,
    readonly previous?: Step,
    /** The key that was learned for this place before this one. */
    public rival?: Step,
  ) {
    super();
    this.size = bytes.length;
    const byte = (at: number) => (at < bytes.length ? bytes[at] : 0);
    for (let at = 0; at < bytes.length; at += 4)
      this.#words.push(byte(at) | (byte(at + 1) << 8) | (byte(at + 2) << 16) | (byte(at + 3) << 24));
  }

  matches(view: DataView, at: number, end: number): boolean {
    const words = this.#words;
    const { size } = this;
    const last = words.length - 1;
    if (at + last * 4 + 4 > end) return at + size <= end && this.#matchesBytes(view, at);
    for (let index = 0; index < last; index++)
      if (view.getInt32(at + index * 4, true) !== words[index]) return false;
    return (view.getInt32(at + last * 4, true) ^ words[last]) << (-size * 8) === 0;
  }

  #matchesBytes(view: DataView, at: number): boolean {
    return this.bytes.every((byte, index) => view.getUint8(at + index) === byte);
  }

  followers(): Step[] {
    const all = [];
    for (let step = this.next; step; step = step.rival) all.push(step);
    return all;
  }

  /** The keys from the first up to this one. */
  path(): Step[] {
    const all = [];
    for (let step: Step = this; step.previous; step = step.previous) all.push(step);
    return all.reverse();
  }

  /** Forgets the following keys that no code reads. */
  prune(): void {
    const kept = this.followers().filter((step) => step.isCovered);
    this.next = kept.at(0);
    kept.forEach((step, index) => {
      step.rival = kept.at(index + 1);
      step.prune();
    });
  }
}

/** The maps with one head whose first keys look alike. They share a tree of keys, and one generated function. */
export class Family {
  readonly root = new Step();
  read: ReadMap | undefined;
  /** How often code was generated for it. */
  attempts = 0;

  constructor(
    readonly initial: number,
    /** The number of entries, or -1 if indefinite. */
    readonly count: number,
    public rival: Family | undefined,
  ) {}
}

const slotCount = 1024;
const maxLearned = 16_384;

/** The families that a codec knows. */
export class Families {
  readonly #slots: (Family | undefined)[] = new Array(slotCount).fill(undefined);
  #misses = 0;

  find(initial: number, count: number, keyHash: number): Family | undefined {
    const slot = Math.imul(keyHash + count, 0x9e3779b1) >>> 22;
    let family = this.#slots[slot];
    while (family !== undefined && (family.count !== count || family.initial !== initial))
      family = family.rival;
    if (family === undefined && this.hasRoom())
      family = this.#slots[slot] = new Family(initial, count, this.#slots[slot]);
    return family;
  }

  /** Counts something new. A full table stops learning, and makes room only after many misses: dictionaries cannot thrash it. */
  hasRoom(): boolean {
    if (++this.#misses > maxLearned * 4) this.#sweep();
    return this.#misses <= maxLearned;
  }

  clear(): void {
    this.#slots.fill(undefined);
    this.#misses = 0;
  }

  #sweep(): void {
    this.#misses = 0;
    this.#slots.forEach((first, slot) => {
      let kept: Family | undefined;
      for (let family = first; family; ) {
        const { rival } = family;
        family.root.prune();
        family.rival = kept;
        if (family.read) kept = family;
        family = rival;
      }
      this.#slots[slot] = kept;
    });
  }
}
