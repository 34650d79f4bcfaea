import { compareBytes } from '../compare-bytes.js';
import { keyIdentity } from './key-identity.js';
import type { Reader } from './reader.js';

/** Finds the repeats among one map's keys that are objects, which a `Map` tells apart by identity alone. */
export class ObjectKeys<Key> {
  // Byte strings mostly come in order, and then none is a repeat: they wait here, with no identity made.
  #ascending: [key: Key & Uint8Array, start: number][] = [];
  #byIdentity: Map<string, Key> | undefined;

  /** The first key equal to the one just read from `start`: itself, unless it is a repeat. */
  firstEqual(reader: Reader, key: Key, start: number): Key {
    if (!this.#byIdentity) {
      const last = this.#ascending.at(-1)?.[0];
      if (key instanceof Uint8Array && (!last || (last.length - key.length || compareBytes(last, key)) < 0)) {
        this.#ascending.push([key, start]);
        return key;
      }
      this.#byIdentity = new Map(this.#ascending.map(([earlier, at]) => [keyIdentity(reader, at), earlier]));
    }
    const identity = keyIdentity(reader, start);
    const first = this.#byIdentity.get(identity) ?? key;
    this.#byIdentity.set(identity, first);
    return first;
  }
}
