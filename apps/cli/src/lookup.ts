import { type Codec, createDecoder, decoderFor, type ItemDecoder, type Reader } from '@cborkit/core';
import { Major, nextMajor } from '@cborkit/core/kit';
import { isContainerKind, isWellFormed, kindOf, rawAt, tagOf } from '@cborkit/raw';
import { within } from './failure.js';
import type { Step } from './path.js';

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

/** Finds parts of items. A step into a byte string that holds an item goes into that item. */
export class Lookup {
  readonly #content: ItemDecoder<string | Uint8Array>;

  constructor(
    readonly codec: Codec,
    /** Checks an item that was inside a byte string, as the outer one was checked. */
    readonly checker: ItemDecoder<unknown>,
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
    } catch (error) {
      throw within(`within the bytes at ${place || 'the top'}`, error);
    }
    return content;
  }

  /** The exact bytes at a path, or else what says why there are none. */
  follow(item: Uint8Array, steps: Step[]): Uint8Array | (() => string) {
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
    return found;
  }
}
