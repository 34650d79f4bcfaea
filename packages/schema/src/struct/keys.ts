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
  /** Its bytes as numbers: doubles if it has eight bytes or more, else words, else single bytes. */
  readonly pieces: readonly number[];
}

/** The keys that the codec writes and that can be recognised by their bytes alone, in its order. */
export function keyPatterns(layout: Layout, config: Config): KeyPattern[] {
  const reader = new Reader(config);
  return (keysToWrite(layout, config) ?? []).flatMap(({ index, bytes }) => {
    try {
      reader.reset(bytes);
      // What a byte string reads as depends on the tags around it.
      const isPlain = bytes[0] < 0x40 || bytes[0] >> 5 === 3;
      if (!isPlain || readLiteral(reader) !== layout.slots[index].key) return [];
    } catch {
      return [];
    }
    const pieces = piecesOf(bytes);
    return pieces.every(isExact)
      ? { index, bytes, length: bytes.length, pieces: pieces.map(({ value }) => value) }
      : [];
  });
}

const pieceTypes = { 1: 'Uint8', 4: 'Int32', 8: 'Float64' } as const;

export interface Piece {
  /** What follows `get` or `set` in the name of a DataView method. */
  readonly type: string;
  readonly offset: number;
  readonly value: number;
}

/** Covers bytes with few little-endian loads or stores. The last may overlap the one before. */
export function piecesOf(
  bytes: Uint8Array,
  size: 1 | 4 | 8 = bytes.length < 4 ? 1 : bytes.length < 8 ? 4 : 8,
): Piece[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const type = pieceTypes[size];
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) => {
    const offset = Math.min(index * size, bytes.length - size);
    return { type, offset, value: view[`get${type}`](offset, true) };
  });
}

/** A double stands for exactly eight bytes, unless it is NaN or a zero. */
export const isExact = ({ type, value }: Piece): boolean => type !== 'Float64' || !!value;

/** Whether a key stands at `start`. Comparing eight bytes at once is much faster than decoding them. */
export function isAt(
  view: DataView,
  start: number,
  end: number,
  { length, pieces }: Pick<KeyPattern, 'length' | 'pieces'>,
): boolean {
  if (start + length > end) return false;
  const last = pieces.length - 1;
  if (length >= 8) {
    for (let index = 0; index < last; index++) {
      if (view.getFloat64(start + index * 8, true) !== pieces[index]) return false;
    }
    return view.getFloat64(start + length - 8, true) === pieces[last];
  }
  if (length >= 4) {
    return (
      view.getInt32(start, true) === pieces[0] && view.getInt32(start + length - 4, true) === pieces[last]
    );
  }
  for (let index = 0; index <= last; index++)
    if (view.getUint8(start + index) !== pieces[index]) return false;
  return true;
}
