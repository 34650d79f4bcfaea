import { KeyTable, uncountedKeys } from '../read/map-keys.js';
import { Cost } from '../read/memory.js';
import type { Reader } from '../read/reader.js';

/** The rules for the keys of one map, or the members of one set. The container itself finds the repeats. */
export class MapKeys {
  #previousStart: number;
  #previousEnd: number;
  #size = 0;
  #table: KeyTable | undefined;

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
    if (typeof key !== 'object' || !key) return key;
    this.#table ??= new KeyTable();
    return this.#table.firstEqual(reader, key, start);
  }

  /** Counts a key that is no repeat, before it is stored. Keys that are made to collide are refused. */
  add(reader: Reader, key: unknown): void {
    reader.charge(Cost.Key);
    if (++this.#size <= uncountedKeys) return;
    this.#table ??= new KeyTable();
    this.#table.count(reader, key);
  }
}
