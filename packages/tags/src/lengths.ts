import { asBytes, EncodeError, type SelfWriting, type Writer, writeEntries, writeSelf } from '@cborkit/core';
import {
  bignumToBytes,
  builtinName,
  defineOwn,
  headSize,
  Initial,
  isPlain,
  Major,
  toUtf8,
} from '@cborkit/core/kit';
import { failValue } from './content.js';
import { provided } from './facets.js';

/** A value that writes itself. It is an instance, since a plain object would be written as a map. */
class Marked {
  constructor(write: (writer: Writer) => void) {
    defineOwn(this, writeSelf, write);
  }
}

const marked = (write: (writer: Writer) => void) => new Marked(write) as SelfWriting;

/** The first byte of an item of indefinite length, which a deterministic codec never writes. */
function indefiniteHead(major: Major, writer: Writer): number {
  if (provided(writer.config, 'determinism'))
    writer.fail(EncodeError, 'indefinite-length', 'a deterministic codec writes no indefinite length');
  return (major << 5) | 31;
}

/**
 * Marks an array, a `Map` or a plain object to be written with an indefinite length. What it holds is not affected.
 * @param container The value to write.
 * @example
 * encode(indefinite([1, 2])); // 9f 01 02 ff
 */
export function indefinite(
  container: readonly unknown[] | ReadonlyMap<unknown, unknown> | object,
): SelfWriting {
  if (Array.isArray(container)) return marked((writer) => writeArray(container, writer));
  if (builtinName(container) === 'Map')
    return marked((writer) => writeMap([...(container as Map<unknown, unknown>)], container, writer));
  if (builtinName(container) !== 'Object' || !isPlain(Object.getPrototypeOf(container)))
    failValue('indefinite takes an array, a Map or a plain object');
  return marked((writer) => {
    const keepsUndefined = writer.config.undefinedProperties === 'keep';
    writeMap(
      Object.entries(container).filter(([, value]) => keepsUndefined || value !== undefined),
      container,
      writer,
    );
  });
}

function writeArray(array: readonly unknown[], writer: Writer): void {
  writer.enter(array);
  writer.byte(indefiniteHead(Major.Array, writer));
  for (const [index, element] of array.entries()) {
    try {
      writer.value(element);
    } catch (error) {
      throw writer.under(index, error);
    }
  }
  writer.byte(Initial.Break);
  writer.leave();
}

// The core writes and checks the entries, and then the head is changed.
function writeMap(entries: [unknown, unknown][], owner: object, writer: Writer): void {
  const head = indefiniteHead(Major.Map, writer);
  const start = writer.offset;
  writeEntries(
    writer,
    entries.map(([key]) => key),
    (index) => writer.value(entries[index][1]),
    owner,
  );
  writer.patchHead(start, headSize(writer.output[start]), Major.Map, 0);
  writer.output[start] = head;
  writer.byte(Initial.Break);
}

/**
 * Marks bytes, a string or a bignum to be written in chunks, if it is longer than one chunk.
 * @param value The value to write. An integer that fits 64 bits is written as usual.
 * @param size The most bytes in one chunk. The default is the 64 of Cardano's Plutus data.
 * @example
 * encode(chunked(Uint8Array.of(1, 2, 3), 2)); // 5f 42 01 02 41 03 ff
 */
export function chunked(value: Uint8Array | string | bigint, size = 64): SelfWriting {
  // A character takes up to four bytes, and is never split.
  if (!Number.isInteger(size) || size < (typeof value === 'string' ? 4 : 1))
    failValue('the size of a chunk is too small');
  if (typeof value === 'bigint') return marked((writer) => writeInteger(value, size, writer));
  if (typeof value === 'string') return marked((writer) => writeText(value, size, writer));
  const bytes = asBytes(value) ?? failValue('chunked takes bytes, a string or a bigint');
  return marked((writer) =>
    bytes.length > size ? writeChunks(bytes, Major.Bytes, size, writer) : writer.bytes(bytes),
  );
}

function writeInteger(value: bigint, size: number, writer: Writer): void {
  const bytes = bignumToBytes(value);
  if (bytes.length <= 8) return writer.integer(value);
  writer.tag(value < 0 ? 3 : 2);
  writer.enter();
  if (bytes.length > size) writeChunks(bytes, Major.Bytes, size, writer);
  else writer.plainBytes(bytes);
  writer.leave();
}

function writeText(text: string, size: number, writer: Writer): void {
  const bytes = toUtf8(text, writer.config.invalidText === 'replace');
  // The writer has the error for a lone surrogate.
  if (!bytes || bytes.length <= size) return writer.text(text);
  writer.config.write.checkText?.(text, writer);
  writeChunks(bytes, Major.Text, size, writer);
}

function writeChunks(bytes: Uint8Array, major: Major, size: number, writer: Writer): void {
  // Chunks pass the codec's hooks for strings, so a codec that converts strings may not read them.
  if (writer.config.read.bytes) writer.verify();
  writer.byte(indefiniteHead(major, writer));
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = Math.min(start + size, bytes.length);
    while (major === Major.Text && bytes[end] >> 6 === 2) end--;
    writer.head(major, end - start);
    writer.raw(bytes.subarray(start, end));
  }
  writer.byte(Initial.Break);
}
