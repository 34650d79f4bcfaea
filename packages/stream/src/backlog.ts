import { asBytes, TypeMismatchError } from '@cborkit/core';

const leastCapacity = 16_384;
// Enough for the usual chunks of files and sockets, so that a steady stream never shrinks its store.
const keptCapacity = 1 << 18;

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
    // Doubling what is carried over keeps the copying linear, however long an item grows.
    if (this.bytes.length + chunk.length > this.#store.length) this.#move(this.available * 2 + chunk.length);
    this.#store.set(chunk, this.bytes.length);
    this.bytes = this.#store.subarray(0, this.bytes.length + chunk.length);
  }

  /** Consumes the bytes before `position`. Tells whether a large store was let go, which changes `bytes`. */
  consumeTo(position: number): boolean {
    this.position = position;
    const isMostlyDead = position > keptCapacity && position > this.available * 3;
    if (isMostlyDead) this.#move(this.available);
    return isMostlyDead;
  }

  #move(capacity: number): void {
    const unread = this.bytes.subarray(this.position);
    this.#store = new Uint8Array(Math.max(capacity, leastCapacity));
    this.#store.set(unread);
    this.bytes = this.#store.subarray(0, unread.length);
    this.origin += this.position;
    this.position = 0;
  }
}
