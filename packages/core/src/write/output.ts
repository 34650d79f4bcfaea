import { isFullBuild } from '../build.js';
import { Cursor } from '../cursor.js';
import { headLength, putHead } from './numbers.js';

// A longer result is copied even in pooled mode, where it would use up the pool.
const maxPooled = 4096;
const poolSize = 65536;
const keptSize = 1 << 22;

/** The writer's buffer, which is reused from one item to the next, and the heads that go into it. */
export abstract class Output extends Cursor {
  /** The buffer. `reserve` may replace it. */
  output = new Uint8Array(poolSize);
  #buffer = this.output.buffer;
  /** The same buffer, for writing words. */
  view = new DataView(this.#buffer);
  #capacity = poolSize;
  /** Where the bytes that `finish` will return start. Those before it belong to pooled results. */
  #start = 0;
  /** @internal */
  declare large: WeakRef<Uint8Array<ArrayBuffer>> | undefined;
  /**
   * @internal The last result. Were all results dead at a collection, glibc would give their pages back
   * to the system, and faulting them in again halves the speed of encoding large documents in a row.
   */
  declare lastResult: Uint8Array | undefined;

  /** Hands over what was written, as the `output` option says. A `borrowed` result lasts until the next write. */
  finish(borrowed = false): Uint8Array<ArrayBuffer> {
    const { output, offset } = this;
    const start = this.#start;
    const isPooled = !borrowed && this.config.output === 'pooled' && offset - start < maxPooled;
    const bytes =
      borrowed || isPooled
        ? new Uint8Array(this.#buffer, start, offset - start)
        : output.slice(start, offset);
    if (isFullBuild && offset - start >= maxPooled)
      this.lastResult = offset < keptSize && !borrowed ? bytes : undefined;
    if (isPooled) this.#start = offset;
    else this.offset = start;
    if (this.#capacity > keptSize || this.#start > this.#capacity - maxPooled) {
      // A large buffer is reused while it is at hand, but not kept alive.
      if (isFullBuild && !this.#start) this.large = new WeakRef(output);
      this.#restart();
    }
    return bytes;
  }

  /** Whoever transfers a pooled result takes the pool along. */
  protected replaceLostPool(): void {
    if (this.#start && !this.output.length) this.#restart();
  }

  #restart(): void {
    this.#use(new Uint8Array(poolSize));
    this.offset = this.#start = 0;
  }

  /** Makes room for `length` more bytes. */
  reserve(length: number): void {
    if (this.offset + length > this.#capacity) this.#grow(this.offset + length);
  }

  #grow(size: number): void {
    const large = isFullBuild && this.large?.deref();
    const output = large && large.length >= size ? large : new Uint8Array(size * 2);
    if (isFullBuild) this.large = undefined;
    output.set(this.output.subarray(0, this.offset));
    this.#use(output);
  }

  #use(output: Uint8Array<ArrayBuffer>): void {
    this.output = output;
    this.#capacity = output.length;
    this.#buffer = output.buffer;
    this.view = new DataView(this.#buffer);
  }

  /** Writes one byte as it is. */
  byte(byte: number): void {
    this.reserve(1);
    this.view.setUint8(this.offset++, byte);
  }

  /** Writes bytes as they are. */
  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.output.set(bytes, this.offset);
    this.offset += bytes.length;
  }

  /** Writes the shortest head for an argument that is a safe, unsigned integer. */
  head(major: number, argument: number): void {
    this.reserve(9);
    this.offset = putHead(this.view, this.offset, major << 5, argument);
  }

  /** Writes a head at `start`, where `room` bytes were left for it, and moves what follows to fit. */
  patchHead(start: number, room: number, major: number, argument: number): void {
    const shift = headLength(argument) - room;
    if (shift) {
      this.reserve(4);
      this.output.copyWithin(start + room + shift, start + room, this.offset);
      this.offset += shift;
    }
    putHead(this.view, start, major << 5, argument);
  }
}
