import { isFullBuild } from '../build.js';
import { EncodeError } from '../errors.js';
import { writeSimpleMap } from './quick-map.js';
import { findRepeat } from './repeats.js';
import { writeOther, writeValue } from './value.js';
import type { WriteItem, Writer } from './writer.js';

/** A map key, encoded once so that it can be written many times. */
export interface EncodedKey {
  /** Its place in the list that was encoded. */
  readonly index: number;
  readonly bytes: Uint8Array;
  /**
   * The same bytes as little-endian words, the last one padded with zeros.
   * @deprecated This is the writer's own. Use `bytes`, or pass the key to `writer.key`.
   */
  readonly words: readonly number[];
}

/** A few stores beat a call that copies bytes. */
export function writeWords({ words, bytes }: EncodedKey, writer: Writer): void {
  writer.reserve(words.length * 4);
  const { view, offset } = writer;
  for (let index = 0; index < words.length; index++) view.setInt32(offset + index * 4, words[index], true);
  writer.offset = offset + bytes.length;
}

function writeKey(key: unknown, writer: Writer): void {
  const hook = writer.config.write.key;
  if (hook && typeof key === 'string') hook(key, writer);
  else writeValue(key, writer, typeof key === 'string');
}

/** Writes and checks each key, followed by what `writeAt` writes, and returns where the keys start and end. */
function writeKeys<Key>(
  writer: Writer,
  keys: readonly Key[],
  write: WriteItem<Key>,
  writeAt?: (index: number) => void,
): number[] {
  const bounds: number[] = [];
  // Distinct strings and numbers encode distinctly. Other keys can collide, as 1n does with 1.
  let canCollide = !writer.hasPlainKeys || write !== writeKey;
  let index = 0;
  try {
    for (; index < keys.length; index++) {
      const key = keys[index];
      const start = writer.offset;
      write(key, writer);
      bounds.push(start, writer.offset);
      canCollide ||= typeof key !== 'number' && typeof key !== 'string';
      writer.config.write.checkKey?.(writer.output.slice(start, writer.offset), writer);
      writeAt?.(index);
    }
  } catch (error) {
    throw writer.under(keys[index], error);
  }
  const repeat = canCollide && keys.length > 1 ? findRepeat(writer, keys, bounds) : undefined;
  if (repeat === undefined) return bounds;
  throw writer.under(keys[repeat], new EncodeError('two map keys encode alike', { code: 'duplicate-key' }));
}

/** Encodes and checks the keys of one map, and returns them in the codec's order. Writes nothing. */
export function encodeKeys<Key>(
  writer: Writer,
  keys: readonly Key[],
  write: WriteItem<Key> = writeKey,
): EncodedKey[] {
  const { compareKeys } = writer.config.write;
  const { offset: start, isMovable } = writer;
  writer.isMovable = true;
  const bounds = writeKeys(writer, keys, write);
  writer.isMovable = isMovable;
  writer.offset = start;
  const encoded = keys.map((_, index) => {
    const bytes = writer.output.slice(bounds[index * 2], bounds[index * 2 + 1]);
    const words: number[] = [];
    for (let at = 0; at < bytes.length; at += 4) {
      words.push(bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24));
    }
    return { index, bytes, words };
  });
  return compareKeys ? encoded.sort((a, b) => compareKeys(a.bytes, b.bytes)) : encoded;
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
  if (writer.config.write.compareKeys) {
    // A `for...of` would take room on the stack at every level of a nested value.
    const sorted = encodeKeys(writer, keys, write);
    for (let at = 0; at < sorted.length; at++) {
      const key = sorted[at];
      writer.key(key);
      try {
        writeAt(key.index);
      } catch (error) {
        throw writer.under(keys[key.index], error);
      }
    }
  } else {
    writeKeys(writer, keys, write ?? writeKey, writeAt);
  }
  writer.leave();
}

export function writeMap(map: Map<unknown, unknown>, writer: Writer): void {
  if (isFullBuild && writer.isQuick && writer.hasPlainKeys && writeSimpleMap(map, writer)) return;
  const values = [...map.values()];
  // A `Map` in a `Map` goes past `writeValue`, so that the stack holds the default depth.
  writeEntries(
    writer,
    [...map.keys()],
    (index) =>
      (isFullBuild && !writer.valueHook && values[index] instanceof Map ? writeOther : writeValue)(
        values[index] as object,
        writer,
      ),
    map,
  );
}
