import { asBytes, TypeMismatchError } from '@cborkit/core';

const leastCapacity = 16_384;

export function chunkBytes(chunk: unknown): Uint8Array {
  const bytes = asBytes(chunk);
  if (!bytes) throw new TypeMismatchError('a chunk must be a Uint8Array', { code: 'not-bytes' });
  return bytes;
}

/**
 * The bytes that have arrived, in one piece. Chunks are copied in, so a source may reuse its buffer, and
 * nothing is ever overwritten, so a decoded view stays good.
 */
export class Backlog {
  bytes = new Uint8Array();
  /** Where the bytes not yet consumed start. */
  position = 0;
  /** The offset in the stream of `bytes[0]`. */
  origin = 0;
  #store = this.bytes;

  get available(): number {
    return this.bytes.length - this.position;
  }

  append(chunk: Uint8Array): void {
    let filled = this.bytes.length;
    if (filled + chunk.length > this.#store.length) {
      const unread = this.bytes.subarray(this.position);
      // Doubling what is carried over keeps the copying linear, however long an item grows.
      this.#store = new Uint8Array(Math.max(unread.length * 2 + chunk.length, leastCapacity));
      this.#store.set(unread);
      this.origin += this.position;
      this.position = 0;
      filled = unread.length;
    }
    this.#store.set(chunk, filled);
    this.bytes = this.#store.subarray(0, filled + chunk.length);
  }
}
