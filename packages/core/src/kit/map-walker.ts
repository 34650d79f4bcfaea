import { Major } from '../major.js';
import { replacesDuplicate } from '../read/map-keys.js';
import type { Reader, ReadItem } from '../read/reader.js';
import { MapKeys } from './map-keys.js';

const readValue = (reader: Reader) => reader.value();

/**
 * Walks a map under the codec's key checks and its policy for duplicates, and keeps only the keys.
 *
 * @example
 * for (const entry = new MapWalker(reader); entry.next(); ) {
 *   if (entry.isIgnored) discard(reader);
 *   else use(entry.key, reader.value());
 * }
 */
export class MapWalker<Key = unknown> {
  /** The number of entries, or -1 if the map is indefinite. */
  readonly count: number;
  /** The place of the current entry. */
  index = -1;
  /** The current key. For a repeat, it is the first key that was equal. */
  key!: Key;
  /** Where the current key starts. */
  start = 0;
  /** Whether the key came before, and the policy allows that. */
  isRepeat = false;
  /** Whether it is a repeat whose value is to be passed over, because the first one is kept. */
  isIgnored = false;
  readonly #reader: Reader;
  readonly #readKey: ReadItem<Key>;
  readonly #keys = new MapKeys();
  // A few keys are found faster in a list than in a table.
  readonly #first: Key[] = [];
  #others: Set<Key> | undefined;

  /** Opens the map. By default, keys are read as the codec decodes them. */
  constructor(reader: Reader, readKey = readValue as ReadItem<Key>) {
    this.#reader = reader;
    this.#readKey = readKey;
    this.count = reader.expect(Major.Map);
    reader.enter();
    reader.claim(this.count, true);
  }

  /** Reads the next key, and leaves the reader at its value. At the end, it closes the map and gives `false`. */
  next(): boolean {
    const reader = this.#reader;
    if (!reader.more(this.count, ++this.index, true)) {
      reader.leave();
      return false;
    }
    const start = reader.offset;
    let key = this.#readKey(reader);
    this.#keys.check(reader, start);
    if (this.count !== 1) key = this.#keys.firstEqual(reader, key, start);
    this.key = key;
    this.start = start;
    this.isRepeat = this.#first.includes(key) || !!this.#others?.has(key);
    this.isIgnored = this.isRepeat && !replacesDuplicate(reader, key, start);
    if (this.isRepeat) return true;
    this.#keys.add(reader, key);
    if (this.#first.length < 8) this.#first.push(key);
    else this.#others = (this.#others ?? new Set()).add(key);
    return true;
  }
}
