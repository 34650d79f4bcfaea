import { type Config, type EncodedKey, encodeKeys, Reader, Writer } from '@cborkit/core';
import { readLiteral } from '../literals.js';
import type { Layout } from './layout.js';

/** The keys of a struct as the codec writes them, in its order; or `undefined` if it refuses one. */
export function keysToWrite({ slots }: Layout, config: Config): EncodedKey[] | undefined {
  try {
    return encodeKeys(
      new Writer(config),
      slots.map((slot) => slot.key),
    );
  } catch {
    return undefined;
  }
}

/** Bytes that are known to read as one field's key. */
export interface KeyPattern {
  /** The index of the field. */
  readonly index: number;
  readonly bytes: Uint8Array;
  readonly length: number;
  /** The bytes as little-endian words. */
  readonly words: readonly number[];
  /** Which bits of the last word belong to the key. */
  readonly mask: number;
}

/** The keys that the codec writes and that can be recognised by their bytes alone, in its order. */
export function keyPatterns(layout: Layout, config: Config): KeyPattern[] {
  const reader = new Reader(config);
  return (keysToWrite(layout, config) ?? []).flatMap(({ index, bytes, words }) => {
    try {
      reader.reset(bytes);
      // What a byte string reads as depends on the tags around it.
      const isPlain = bytes[0] < 0x40 || bytes[0] >> 5 === 3;
      if (!isPlain || readLiteral(reader) !== layout.slots[index].key) return [];
    } catch {
      return [];
    }
    return { index, bytes, length: bytes.length, words, mask: (-1 >>> (-bytes.length * 8)) | 0 };
  });
}

/** Whether the input goes on with a key. Comparing words is much faster than decoding and looking it up. */
export function isNext(reader: Reader, { words, mask }: KeyPattern): boolean {
  const { view, offset } = reader;
  const last = words.length - 1;
  if (offset + words.length * 4 > reader.input.length) return false;
  for (let index = 0; index < last; index++) {
    if (view.getInt32(offset + index * 4, true) !== words[index]) return false;
  }
  return (view.getInt32(offset + last * 4, true) & mask) === words[last];
}
