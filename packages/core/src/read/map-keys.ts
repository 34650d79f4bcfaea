import { compareBytes } from '../compare-bytes.js';
import { InvalidError, LimitError } from '../errors.js';
import { isObject } from '../options.js';
import { keyIdentity } from './key-identity.js';
import { Cost } from './memory.js';
import type { Reader } from './reader.js';
import { weakHash } from './weak-hash.js';

/** Applies the codec's policy to a repeated key: fails, or says whether its value replaces the first. */
export function replacesDuplicate(reader: Reader, key: unknown, start: number): boolean {
  const policy = reader.config.duplicateKeys;
  if (policy !== 'refuse') return policy === 'last';
  reader.start = start;
  throw reader.under(key, new InvalidError('duplicate map key', { code: 'duplicate-key' }));
}

/** The rules for the keys of one map, or the members of one set. The container itself finds the repeats. */
export class MapKeys {
  #previousStart: number;
  #previousEnd: number;
  // Byte strings mostly come in order, and then none is a repeat: they wait here, with no identity made.
  #ascending: [key: Uint8Array, start: number][] | undefined;
  #byIdentity: Map<string, unknown> | undefined;
  #size = 0;
  #loads: Uint8Array | undefined;

  /** A caller that has passed some keys already gives the range of the last one. */
  constructor(previousStart = 0, previousEnd = 0) {
    this.#previousStart = previousStart;
    this.#previousEnd = previousEnd;
  }

  /** Runs the codec's checks on the key that was just read from `start`. */
  check(reader: Reader, start: number): void {
    reader.start = start;
    reader.config.read.checkKey?.(start, this.#previousStart, this.#previousEnd, reader);
    this.#previousStart = start;
    this.#previousEnd = reader.offset;
  }

  /** The first key that equals the one just read. A `Map` would tell equal objects apart. */
  firstEqual<Key>(reader: Reader, key: Key, start: number): Key {
    if (!isObject(key)) return key;
    if (!this.#byIdentity) {
      this.#ascending ??= [];
      const last = this.#ascending.at(-1)?.[0];
      if (key instanceof Uint8Array && (!last || (last.length - key.length || compareBytes(last, key)) < 0)) {
        this.#ascending.push([key, start]);
        return key;
      }
      this.#byIdentity = new Map(this.#ascending.map(([earlier, at]) => [keyIdentity(reader, at), earlier]));
    }
    const identity = keyIdentity(reader, start);
    const first = (this.#byIdentity.get(identity) ?? key) as Key;
    this.#byIdentity.set(identity, first);
    return first;
  }

  /** Counts a key that is no repeat, before it is stored. Keys that crowd one bucket of V8's table are refused. */
  add(reader: Reader, key: unknown): void {
    reader.charge(isObject(key) ? Cost.Key * 2 : Cost.Key);
    const size = ++this.#size;
    if (size < 256) return;
    // The table doubles at the same sizes, so these are its buckets.
    if (!(size & (size - 1))) this.#loads = new Uint8Array(size);
    const loads = this.#loads as Uint8Array;
    const hash = weakHash(key);
    if (hash !== undefined && ++loads[hash & (loads.length - 1)] > 64) {
      reader.fail(LimitError, 'colliding-keys', 'too many keys collide');
    }
  }
}
