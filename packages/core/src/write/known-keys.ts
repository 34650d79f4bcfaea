import { type EncodedKey, encodeKey } from './keys.js';
import { writeValue } from './value.js';
import type { Writer } from './writer.js';

/** A property name that was written before. */
export interface KnownKey {
  readonly name: string;
  readonly encoded: EncodedKey;
  /** The name that last followed this one. */
  next: KnownKey | undefined;
  /** The first name of the object that was last written under this one. */
  inner: KnownKey | undefined;
}

const maxKnownKeys = 4096;

/** A bounded cache of encoded property names. */
export class KnownKeys {
  /** The name whose value is being written. */
  current = knownKey('', undefined as never);
  #byName = new Map<string, KnownKey>();
  #misses = 0;

  /** A full cache stops learning, and is replaced only after many misses: dictionaries cannot thrash it. */
  get isStale(): boolean {
    return this.#misses > maxKnownKeys * 64;
  }

  find(name: string, writer: Writer): KnownKey | undefined {
    let known = this.#byName.get(name);
    if (!known && name.length < 64 && ++this.#misses < maxKnownKeys) {
      known = knownKey(name, encodeKey(writer, name, 0, writeValue));
      this.#byName.set(name, known);
    }
    return known;
  }
}

const knownKey = (name: string, encoded: EncodedKey): KnownKey => ({
  name,
  encoded,
  next: undefined,
  inner: undefined,
});
