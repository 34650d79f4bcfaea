import { Initial, Major } from '../major.js';
import type { Reader } from './reader.js';

// A sender who cannot know the hashes cannot make them crowd a `Set`.
const seed = /* @__PURE__ */ (() => (Math.random() * 2 ** 32) | 0)();
const fewKeys = 24;
const hashedBytes = 64;

/**
 * Shows that the keys of one map differ, which is much cheaper than making their identities. Equal keys
 * have equal hashes however their heads are written, so keys with different hashes are no repeats.
 */
export class KeyHashes {
  /** The keys that have passed, each followed by where it starts. */
  readonly passed: unknown[] = [];
  readonly #few: number[] = [];
  #many: Set<number> | undefined;

  /** Whether the key just read is sure to be new. */
  admits(reader: Reader, key: unknown, start: number): boolean {
    const hash = hashOf(reader, start);
    if (hash < 0) return false;
    if (this.#many) {
      if (this.#many.size === this.#many.add(hash).size) return false;
    } else {
      const few = this.#few;
      for (let index = 0; index < few.length; index++) if (few[index] === hash) return false;
      if (few.push(hash) > fewKeys) this.#many = new Set(few);
    }
    this.passed.push(key, start);
    return true;
  }
}

const mix = (hash: number, word: number) => Math.imul((hash << 5) ^ (hash >>> 15) ^ word, 0x5bd1e995);

/** Gives -1 for a key with a map, a float, an indefinite length or what may be a reference in it. */
function hashOf({ view, offset: end, config }: Reader, start: number): number {
  let hash = seed;
  for (let at = start; at < end; ) {
    const initial = view.getUint8(at++);
    const major = initial >> 5;
    let argument = initial & 31;
    if (argument === 31 || major === Major.Map || initial > Initial.LongSimple) return -1;
    if (major === Major.Tag && config.read.reference) return -1;
    if (argument >= 24) {
      const headEnd = at + (1 << (argument - 24));
      for (argument = 0; at < headEnd; at++) argument = (argument << 8) | view.getUint8(at);
    }
    hash = mix(hash + major, argument);
    if (major === Major.Bytes || major === Major.Text) {
      // Text that is mended may be equal where its bytes are not.
      if (argument < 0 || (major === Major.Text && config.invalidText === 'replace')) return -1;
      const hashEnd = at + Math.min(argument, hashedBytes);
      let word = at;
      for (; word + 4 <= hashEnd; word += 4) hash = mix(hash, view.getInt32(word, true));
      for (; word < hashEnd; word++) hash = mix(hash, view.getUint8(word));
      at += argument;
    }
  }
  return hash >>> 2;
}
