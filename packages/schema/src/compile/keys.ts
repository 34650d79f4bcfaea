import { type Config, type EncodedKey, Reader } from '@cborkit/core';
import { hasKeyHooks, isPlainKey, readLiteral } from '../keys.js';
import type { Layout } from '../node.js';
import { keysToWrite } from '../struct/layout.js';

/** The keys that the codec writes and that can be recognised by their bytes alone, in its order. */
export function keyPatterns(layout: Layout, config: Config): EncodedKey[] {
  if (hasKeyHooks(config)) return [];
  const reader = new Reader(config);
  return (keysToWrite(layout, config) ?? []).filter(({ index, bytes }) => {
    try {
      reader.reset(bytes);
      return (
        isPlainKey(bytes[0]) &&
        readLiteral(reader) === layout.slots[index].key &&
        piecesOf(bytes).every(isExact)
      );
    } catch {
      return false;
    }
  });
}

const pieceTypes = { 1: 'Uint8', 4: 'Int32', 8: 'Float64' } as const;

interface Piece {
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
