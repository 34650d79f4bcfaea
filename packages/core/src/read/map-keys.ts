import { isFullBuild } from '../build.js';
import { InvalidError, LimitError } from '../errors.js';
import { KeyHashes } from './key-hashes.js';
import { keyIdentity } from './key-identity.js';
import { Cost } from './memory.js';
import type { Reader } from './reader.js';
import { weakHash } from './weak-hash.js';

/**
 * Applies the codec's policy to a repeated key: fails, or says whether its value replaces the first.
 * @deprecated It is only one of the rules for keys. `MapWalker` of the kit applies them all.
 */
export function replacesDuplicate(reader: Reader, key: unknown, start: number): boolean {
  const policy = reader.config.duplicateKeys;
  if (policy !== 'refuse') return policy === 'last';
  reader.start = start;
  throw reader.under(key, new InvalidError('duplicate map key', { code: 'duplicate-key' }));
}

/** So few keys cannot slow a `Map` down. */
export const uncountedKeys = 100;

/** Where `reader.sequence` holds how many more keys may land in a crowded bucket. */
export const crowdingLeft = 'cborkit.crowdingLeft';

/**
 * One small crowd takes only milliseconds, so each call or sequence may have one. Not where keys may
 * repeat, because every repeat would walk the crowd again.
 */
function bearsCrowding({ sequence, config }: Reader): boolean {
  const left = (sequence[crowdingLeft] as number | undefined) ?? 1500;
  sequence[crowdingLeft] = left - 1;
  return left > 0 && config.duplicateKeys === 'refuse';
}

/** Finds the keys of one map that are equal objects, and those that would slow a `Map` down. */
export class KeyTable {
  #hashes: KeyHashes | undefined;
  #byIdentity: Map<string, unknown> | undefined;
  #size = 0;
  #loads: Uint8Array | undefined;

  /** The first key that equals the one just read. A `Map` would tell equal objects apart. */
  firstEqual<Key>(reader: Reader, key: Key, start: number): Key {
    reader.charge(Cost.Key);
    if (isFullBuild && !this.#byIdentity) {
      this.#hashes ??= new KeyHashes();
      if (this.#hashes.admits(reader, key, start)) return key;
      const { passed } = this.#hashes;
      this.#byIdentity = new Map();
      for (let at = 0; at < passed.length; at += 2) {
        this.#byIdentity.set(keyIdentity(reader, passed[at + 1] as number), passed[at]);
      }
    }
    this.#byIdentity ??= new Map();
    const identity = keyIdentity(reader, start);
    const first = (this.#byIdentity.get(identity) ?? key) as Key;
    this.#byIdentity.set(identity, first);
    return first;
  }

  /** @internal Refuses keys that crowd one bucket of V8's table. */
  count(reader: Reader, key: unknown): void {
    const size = ++this.#size;
    // The table doubles in the same way, so these stand for its buckets.
    if (!(size & (size - 1))) this.#loads = new Uint8Array(size);
    const loads = this.#loads as Uint8Array;
    const hash = weakHash(key);
    if (
      hash !== undefined &&
      ++loads[hash & (loads.length - 1)] > 64 &&
      !(isFullBuild && bearsCrowding(reader))
    ) {
      reader.fail(LimitError, 'colliding-keys', 'colliding keys');
    }
  }
}
