import { discard, Major, MapWalker, type Mark, mark, nextMajor, seek, skip } from '@cborkit/core/kit';
import { keyOf, type MapPlan } from '../map-plan.js';
import { type Entry, leavesOf, type Type } from '../model.js';
import { type Property, propertyOf } from '../properties.js';
import { matcherOf } from './matchers.js';
import { type Matcher, noMatch, type Run } from './run.js';

/** An entry, ready to be matched. */
export interface Slot {
  readonly entry: Entry;
  readonly index: number;
  readonly property: Property | undefined;
  readonly min: number;
  readonly max: number;
  readonly key: Matcher;
  readonly value: Matcher;
  /** Whether the value of a key may leave out its tag, and so look like another key. */
  readonly hidesTag: boolean;
}

/** The slots of a map, and for each named key those that may take it, in the order written. */
export interface Slots {
  readonly all: readonly Slot[];
  readonly unnamed: readonly Slot[];
  readonly byEntry: ReadonlyMap<Entry, Slot>;
  readonly byKey: ReadonlyMap<unknown, readonly Slot[]>;
}

export function slotsOf({ entries, occurrences }: MapPlan): Slots {
  const all = entries.map((entry, index): Slot => {
    const { min, max } = occurrences[index];
    const key = entry.key as Type;
    const hidesTag = leavesOf(key).some(({ kind }) => kind === 'tag' || kind === 'both');
    const property = entry.name === undefined ? undefined : propertyOf(entry.name);
    return { entry, index, property, min, max, key: matcherOf(key), value: matcherOf(entry.type), hidesTag };
  });
  const unnamed = all.filter(({ entry }) => entry.name === undefined);
  const byKey = new Map<unknown, Slot[]>();
  for (const slot of all) {
    if (slot.entry.name === undefined) continue;
    const key = keyOf(slot.entry);
    if (!byKey.get(key)?.push(slot)) byKey.set(key, [...unnamed, slot]);
  }
  for (const candidates of byKey.values()) candidates.sort((a, b) => a.index - b.index);
  return { all, unnamed, byKey, byEntry: new Map(all.map((slot) => [slot.entry, slot])) };
}

/** Walks the members of one map, and offers each to the slots whose key it has. */
export class MapReader {
  /** It applies the codec's key checks and its policy for duplicates. */
  readonly walker: MapWalker;
  /** The key as the current slot reads it. Validation builds keys too, to find their repeats. */
  key: unknown;
  valueStart = 0;

  readonly #run: Run;
  readonly #start: number;
  readonly #slots: Slots;
  #candidates: readonly Slot[];
  #at = 0;
  /** Where the current key starts. It is one object, since making one for each key would be slow. */
  readonly #before: { -readonly [Name in keyof Mark]: number };
  /** Whether the reader stands just after the key, as the candidate at `#at` reads it. */
  #isReady = false;

  constructor(run: Run, slots: Slots) {
    this.#run = run;
    this.#start = run.base + run.reader.offset;
    this.#slots = slots;
    this.#candidates = slots.unnamed;
    this.walker = new MapWalker(run.reader, () => this.#readKey());
    this.#before = mark(run.reader);
  }

  /** Goes to the next member that counts. At the end it closes the map. */
  next(): boolean {
    const { walker } = this;
    const run = this.#run;
    try {
      while (walker.next()) {
        run.steps++;
        if (!walker.isIgnored) return true;
        discard(run.reader);
        run.passOver(walker.start);
      }
      return false;
    } catch (error) {
      run.thrownAt = this.#start;
      throw error;
    }
  }

  /** The next slot that has this member's key, with the reader at the value. */
  nextSlot(): Slot | undefined {
    if (!this.#isReady && !this.#matchKey()) return undefined;
    this.#isReady = false;
    return this.#candidates[this.#at++];
  }

  #readKey(): unknown {
    const run = this.#run;
    const { reader, failure } = run;
    const { all, unnamed, byKey } = this.#slots;
    const major = nextMajor(reader);
    const before = this.#before;
    before.offset = reader.offset;
    before.items = reader.items;
    before.memory = reader.memory;
    this.#at = 0;
    this.#candidates = run.adapts ? all : unnamed;
    if (byKey.size && (major <= Major.Negative || major === Major.Text)) {
      // Fast, because a named key is looked up and not tried on each entry.
      this.key = major === Major.Text ? reader.text() : reader.integer();
      const known = byKey.get(this.key);
      if (known) this.#candidates = known;
      if (known && known[0].entry.name !== undefined) {
        this.valueStart = reader.offset;
        this.#isReady = true;
        return this.key;
      }
    }
    this.#isReady = this.#matchKey();
    if (this.#isReady) {
      // For an object the walker compares the bytes, which have the tag.
      const isHidden = major === Major.Tag && this.#candidates[this.#at].hidesTag;
      return isHidden && typeof this.key !== 'object' ? {} : this.key;
    }
    // A key that no entry has is reported as such, and not by the type that the last entry wanted.
    const { offset, depth } = before;
    if (byKey.size && run.failure?.progress === run.base + offset) run.failure = failure;
    seek(reader, offset, depth);
    skip(reader);
    run.passOver(offset);
    return noMatch;
  }

  #matchKey(): boolean {
    const run = this.#run;
    const { builds } = run;
    for (; this.#at < this.#candidates.length; this.#at++) {
      run.rewind(this.#before);
      run.builds = true;
      const key = this.#candidates[this.#at].key(run);
      run.builds = builds;
      run.steps++;
      if (key === noMatch) continue;
      this.key = key;
      this.valueStart = run.reader.offset;
      return true;
    }
    return false;
  }
}
