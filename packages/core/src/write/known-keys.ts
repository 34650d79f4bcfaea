import type { Writer } from './writer.js';

/** A property name that was written before. */
export interface KnownKey {
  readonly name: string;
  /** The encoded name's length in bytes. */
  readonly size: number;
  /** The encoded name, eight bytes to a number. Valid UTF-8 never spells a NaN, whose bits could change. */
  readonly octets: number[];
  /** The name that last followed this one. */
  next: KnownKey | undefined;
  /** The name that came instead, when this one was last predicted in vain. */
  rival: KnownKey | undefined;
  /** The first name of the object that was last written under this one. */
  inner: KnownKey | undefined;
  /** Whether that object was a record, and no dictionary. */
  holdsRecords: boolean;
  /** Stands for every name of a dictionary under this one. */
  anyKey: KnownKey | undefined;
}

const maxKnownKeys = 4096;

/** A bounded cache of encoded property names. */
export class KnownKeys {
  /** The name whose value is being written. */
  current = knownKey('', 0, []);
  #byName = new Map<string, KnownKey>();
  #misses = 0;

  /** A full cache stops learning, and is replaced only after many misses: dictionaries cannot thrash it. */
  get isStale(): boolean {
    return this.#misses > maxKnownKeys * 64;
  }

  find(name: string, missed: KnownKey | undefined, writer: Writer): KnownKey | undefined {
    if (missed?.rival?.name === name) return missed.rival;
    let known = this.#byName.get(name);
    if (!known && name.length < 64 && ++this.#misses < maxKnownKeys) {
      const start = writer.offset;
      const octets = [];
      writer.plainText(name);
      writer.view.setFloat64(writer.offset, 0);
      for (let at = start; at < writer.offset; at += 8) octets.push(writer.view.getFloat64(at, true));
      known = knownKey(name, writer.offset - start, octets);
      writer.offset = start;
      this.#byName.set(name, known);
    }
    if (missed) missed.rival = known;
    return known;
  }

  anyKeyUnder(outer: KnownKey): KnownKey {
    if (!outer.anyKey && ++this.#misses < maxKnownKeys) outer.anyKey = knownKey('', 0, []);
    return outer.anyKey ?? outer;
  }
}

const knownKey = (name: string, size: number, octets: number[]): KnownKey => ({
  name,
  size,
  octets,
  next: undefined,
  rival: undefined,
  inner: undefined,
  holdsRecords: false,
  anyKey: undefined,
});
