import { type Codec, createDecoder, decoderFor, type ItemDecoder, type Reader } from '@cborkit/core';
import { isWellFormed, kindOf, rawAt, tagOf } from '@cborkit/raw';
import { within } from './failure.js';
import type { Step } from './path.js';

const plain = createDecoder();

/** The content of a string, under any tags. */
export function readContent(reader: Reader): string | Uint8Array {
  while (reader.peek() >> 5 === 6) reader.tag();
  return reader.peek() >> 5 === 3 ? reader.text() : reader.bytes(true);
}

const kindUnderTags = (item: Uint8Array) => (kindOf(item) === 'tag' ? tagOf(item).kind : kindOf(item));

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

  /** The exact bytes at a path, or else why there are none. */
  follow(item: Uint8Array, steps: Step[]): Uint8Array | string {
    let found = item;
    let passed = '';
    for (const { text, keys } of steps) {
      // Some protocols wrap an item twice.
      found = this.open(this.open(found, passed), passed);
      let next: Uint8Array | undefined;
      for (const key of keys) next ??= rawAt(found, [key], this.codec);
      if (!next) {
        const kind = `${kindOf(found) === 'tag' ? 'tagged ' : ''}${kindUnderTags(found)}`;
        const reason =
          kindUnderTags(found) === 'bytes' ? 'do not hold a CBOR item' : 'has no such key or index';
        return `nothing at ${passed}${text}: the ${kind} at ${passed || 'the top'} ${reason}`;
      }
      found = next;
      passed += text;
    }
    return found;
  }
}
