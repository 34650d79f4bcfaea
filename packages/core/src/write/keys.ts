import { compareBytes } from '../compare-bytes.js';
import { EncodeError } from '../errors.js';
import { writeValue } from './value.js';
import type { WriteItem, Writer } from './writer.js';

/** A map key, encoded once so that it can be written many times. */
export interface EncodedKey {
  /** Its place in the list that was encoded. */
  readonly index: number;
  readonly bytes: Uint8Array;
  /** The same bytes as little-endian words, the last one padded with zeros. */
  readonly words: readonly number[];
}

export function failDuplicate(writer: Writer, key: unknown): never {
  throw writer.under(key, new EncodeError('two map keys encode alike', { code: 'duplicate-key' }));
}

function writeKey(key: unknown, writer: Writer): void {
  const hooks = writer.config.write;
  if (hooks.key && typeof key === 'string') hooks.key(key, writer);
  else writeValue(key, writer);
}

function encodeKey<Key>(writer: Writer, key: Key, index: number, write: WriteItem<Key>): EncodedKey {
  const start = writer.offset;
  write(key, writer);
  const end = writer.offset;
  const bytes = writer.output.slice(start, end);
  const words: number[] = [];
  writer.reserve(4);
  writer.view.setInt32(end, 0);
  for (let at = start; at < end; at += 4) words.push(writer.view.getInt32(at, true));
  writer.offset = start;
  writer.config.write.checkKey?.(bytes, writer);
  return { index, bytes, words };
}

/** Encodes and checks the keys of one map, and returns them in the codec's order. Writes nothing. */
export function encodeKeys<Key>(
  writer: Writer,
  keys: readonly Key[],
  write: WriteItem<Key> = writeKey,
): EncodedKey[] {
  const { compareKeys } = writer.config.write;
  const encoded = keys.map((key, index) => {
    try {
      return encodeKey(writer, key, index, write);
    } catch (error) {
      throw writer.under(key, error);
    }
  });
  const compare = compareKeys ?? compareBytes;
  const sorted = [...encoded].sort((a, b) => compare(a.bytes, b.bytes));
  sorted.forEach(({ index, bytes }, place) => {
    if (place && !compareBytes(sorted[place - 1].bytes, bytes)) failDuplicate(writer, keys[index]);
  });
  return compareKeys ? sorted : encoded;
}

/** Writes a whole map under the codec's key order and checks. `writeAt` writes the value of `keys[index]`. */
export function writeEntries<Key>(
  writer: Writer,
  keys: readonly Key[],
  writeAt: (index: number) => void,
  owner?: unknown,
  write?: WriteItem<Key>,
): void {
  writer.map(keys.length, owner);
  for (const key of encodeKeys(writer, keys, write)) {
    writer.key(key);
    try {
      writeAt(key.index);
    } catch (error) {
      throw writer.under(keys[key.index], error);
    }
  }
  writer.leave();
}
