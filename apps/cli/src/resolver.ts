import { type CborError, type Codec, createDecoder, Reader, Writer } from '@cborkit/core';
import { blankObject, Initial, Major, nextKind, skip } from '@cborkit/core/kit';
import { limitsOf, resolving } from './codec.js';
import { attempt } from './failure.js';

/** What a tag's index points to. */
type Target = 'string' | 'value' | 'record';

function targetOf(tag: number): Target | undefined {
  if (tag === 25) return 'string';
  if (tag === 29) return 'value';
  return tag >= 57342 && tag <= 57599 ? 'record' : undefined;
}

export interface Resolved {
  /** The kinds of index that the item holds. */
  readonly targets: ReadonlySet<Target>;
  /** The item with each reference replaced by its target and each record by a map, or why there is none. */
  spellOut(): Uint8Array | CborError;
}

/** Spells out the references and records of one sequence. It has to see each item, in order. */
export class Resolver {
  readonly #finder: Reader;
  /** Keeps the structures that the items so far have defined. */
  readonly #follower: Reader;
  readonly #reader: Reader;
  readonly #writer: Writer;
  #targets = new Set<Target>();

  constructor(codec: Codec) {
    const checkHead = (tag: number, { major }: Reader) => {
      const target = major === Major.Tag && targetOf(tag);
      if (target) this.#targets.add(target);
    };
    const extensions = { name: 'finder', read: { checkHead } };
    this.#finder = new Reader(createDecoder({ extensions, ...limitsOf(codec.config) }).config);
    this.#follower = new Reader(resolving(codec).config);
    this.#reader = new Reader(this.#follower.config);
    this.#writer = new Writer(codec.config);
  }

  /** Gives `undefined` for an item that has no reference and no record. An embedded one is no part of the sequence. */
  resolve(item: Uint8Array, isEmbedded = false): Resolved | undefined {
    if (!mayHaveLongTag(item)) return undefined;
    this.#targets = new Set();
    this.#finder.reset(item);
    this.#finder.item(skip);
    if (!this.#targets.size) return undefined;
    const follower = this.#follower;
    const sequence = isEmbedded ? blankObject() : Object.assign(blankObject(), follower.sequence);
    if (this.#targets.has('record') && !isEmbedded) {
      follower.reset(item);
      // A fault shows when the item is spelled out, if it ever is.
      attempt(() => follower.item(skip));
    }
    const spellOut = () => {
      const reader = this.#reader;
      reader.reset(item);
      reader.sequence = Object.assign(blankObject(), sequence);
      this.#writer.offset = 0;
      return attempt(() => reader.item(this.#copy)) ?? this.#writer.finish();
    };
    return { targets: this.#targets, spellOut };
  }

  readonly #copy = (reader: Reader): undefined => {
    const follow = reader.reference();
    if (follow) return follow(this.#copy);
    const { offset } = reader;
    const kind = nextKind(reader);
    const hasItems = kind === 'array' || kind === 'map' || kind === 'tag';
    const argument = hasItems ? reader.head() : void skip(reader);
    this.#writer.raw(reader.slice(offset, reader.offset, true));
    if (argument === undefined) return;
    const count = kind === 'tag' ? 1 : argument;
    reader.enter();
    for (let index = 0; reader.more(count, index, kind === 'map'); index++) {
      this.#copy(reader);
      if (kind === 'map') this.#copy(reader);
    }
    if (count < 0) this.#writer.byte(Initial.Break);
    reader.leave();
  };
}

/** Fast, because most items have no byte that could start a tag above 23, and need no walk. */
function mayHaveLongTag(item: Uint8Array): boolean {
  for (let at = 0; at < item.length; at++) if ((item[at] & 0xfc) === 0xd8) return true;
  return false;
}
