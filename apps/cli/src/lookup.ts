import {
  CborError,
  type Codec,
  createDecoder,
  decoderFor,
  type ItemDecoder,
  type Reader,
} from '@cborkit/core';
import { Major, nextMajor } from '@cborkit/core/kit';
import { isContainerKind, isWellFormed, kindOf, rawAt, tagOf } from '@cborkit/raw';
import { within } from './failure.js';
import type { Step } from './path.js';
import { Resolver } from './resolver.js';

const plain = createDecoder();

/** The content of a string, under any tags. */
export function readContent(reader: Reader): string | Uint8Array {
  while (nextMajor(reader) === Major.Tag) reader.tag();
  return nextMajor(reader) === Major.Text ? reader.text() : reader.bytes(true);
}

const kindUnderTags = (item: Uint8Array) => (kindOf(item) === 'tag' ? tagOf(item).kind : kindOf(item));

function explainMiss(found: Uint8Array, passed: string, step: string): string {
  const kind = kindUnderTags(found);
  const reason = kind === 'bytes' ? 'do not hold a CBOR item' : 'has no such key or index';
  const tagged = kindOf(found) === 'tag' ? 'tagged ' : '';
  return `nothing at ${passed}${step}: the ${tagged}${kind} at ${passed || 'the top'} ${reason}`;
}

/** The bytes at a path, or else what says why there are none. */
type Found = Uint8Array | (() => string);

/** Finds parts of items. A step into a byte string that holds an item goes into that item. */
class Lookup {
  readonly #content: ItemDecoder<string | Uint8Array>;

  constructor(
    readonly codec: Codec,
    /** Checks an item that was inside a byte string, as the outer one was checked. */
    readonly checker: ItemDecoder<unknown>,
    /** Gives the form of such an item in which to go on. */
    readonly prepare = (item: Uint8Array) => item,
  ) {
    this.#content = decoderFor(plain.config, readContent);
  }

  /** The item inside a byte string, or else the item itself. */
  open(item: Uint8Array, place: string): Uint8Array {
    if (kindUnderTags(item) !== 'bytes') return item;
    const content = this.#content.decode(item) as Uint8Array;
    if (!isWellFormed(content)) return item;
    try {
      this.checker.decode(content);
      return this.prepare(content);
    } catch (error) {
      throw within(`within the bytes at ${place || 'the top'}`, error);
    }
  }

  /** With `opens`, a byte string at the end of the path gives the item inside it. */
  follow(item: Uint8Array, steps: Step[], opens: boolean): Found {
    let found = item;
    let passed = '';
    for (const { text, keys } of steps) {
      // Some protocols wrap an item twice.
      found = this.open(this.open(found, passed), passed);
      let next: Uint8Array | undefined;
      if (isContainerKind(kindUnderTags(found)))
        for (const key of keys) next ??= rawAt(found, [key], this.codec);
      if (!next) return () => explainMiss(found, passed, text);
      found = next;
      passed += text;
    }
    return opens ? this.open(found, passed) : found;
  }
}

/** Finds parts of the items of one sequence, also behind references and inside records. */
export class Finder {
  readonly #resolver: Resolver;
  readonly #exact: Lookup;
  readonly #resolving: Lookup;

  constructor(
    codec: Codec,
    readonly checker: ItemDecoder<Uint8Array>,
    /** Whether the part is converted. If not, it is shown as it is written, where the path leads to it that way. */
    readonly converts: boolean,
  ) {
    this.#resolver = new Resolver(codec);
    this.#exact = new Lookup(codec, checker);
    this.#resolving = new Lookup(
      codec,
      checker,
      (item) => this.#checked(this.#resolver.resolve(item, true)?.spellOut()) ?? item,
    );
  }

  find(item: Uint8Array, steps: Step[], opens: boolean): Found {
    const resolved = this.#resolver.resolve(item);
    const exact = this.converts ? undefined : this.#exact.follow(item, steps, opens);
    if (exact instanceof Uint8Array) return exact;
    const spelled = resolved?.spellOut();
    if (!(spelled instanceof CborError))
      return this.#resolving.follow(this.#checked(spelled) ?? item, steps, opens);
    if (exact) return exact;
    // A part that has no reference can be converted, whatever is wrong with those elsewhere, such as a cycle.
    const part = this.#exact.follow(item, steps, opens);
    if (part instanceof Uint8Array && !this.#resolver.resolve(part, true)) return part;
    throw spelled;
  }

  /** Only when an item is spelled out can it be seen whether a key repeats. */
  #checked(spelled: Uint8Array | CborError | undefined): Uint8Array | undefined {
    if (spelled instanceof CborError) throw spelled;
    return spelled && this.checker.decode(spelled);
  }
}
