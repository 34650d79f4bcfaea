import { createEncoder, Writer } from '@cborkit/core';
import { Initial } from '@cborkit/core/kit';
import { indicatedSizes } from '../head-size.js';
import { indefinite } from '../walk.js';

let plain: ReturnType<typeof createEncoder> | undefined;

/** A writer with no extensions. */
export function plainWriter(): Writer {
  plain ??= createEncoder();
  return new Writer(plain.config);
}

const movedAtOnce = 256;
/** A slot holds the place of a head, its argument, and its size if it is late or else 0. */
const slotSize = 3;

/** Bytes being assembled. Notation gives a length only after the content, so heads are filled in late. */
export class Output {
  readonly writer = plainWriter();
  /**
   * The heads that are open, or late: too long for their one byte. Late ones are merged in one pass, since
   * moving content at each level is quadratic. There can be millions, so they are kept off the heap.
   */
  #slots = new Uint32Array(slotSize * 4);
  #slotsEnd = 0;
  #lateBytes = 0;

  /** How many bytes the result has so far. */
  get length(): number {
    return this.writer.offset + this.#lateBytes;
  }

  head(major: number, argument: number | bigint, size: number): void {
    writeHead(this.writer, major, argument, size);
  }

  /** Leaves a byte for a head, and returns its slot. */
  open(): number {
    const slot = this.#slotsEnd;
    if (slot === this.#slots.length) {
      const grown = new Uint32Array(slot * 2);
      grown.set(this.#slots);
      this.#slots = grown;
    }
    this.#slots[slot] = this.writer.offset;
    this.#slotsEnd += slotSize;
    this.writer.byte(0);
    return slot;
  }

  /** Fills in the head that `open` left room for. */
  close(slot: number, major: number, argument: number, size: number): void {
    const { writer } = this;
    const at = this.#slots[slot];
    const end = writer.offset;
    if (size > 1 && end - at > movedAtOnce) {
      writer.output[at] = major;
      this.#slots[slot + 1] = argument;
      this.#slots[slot + 2] = size;
      this.#lateBytes += size - 1;
      return;
    }
    if (size > 1) {
      // Content this short holds no late head, whose place would shift.
      writer.reserve(size + 9);
      writer.output.copyWithin(at + size, at + 1, end);
    }
    writer.offset = at;
    writeHead(writer, major, argument, size);
    writer.offset = end + size - 1;
    this.#release(slot);
  }

  /** Makes the item that was opened at `slot` one of indefinite length, and ends it. */
  closeIndefinite(slot: number, major: number): void {
    this.writer.output[this.#slots[slot]] = (major << 5) | indefinite;
    this.writer.byte(Initial.Break);
    this.#release(slot);
  }

  #release(slot: number): void {
    if (slot + slotSize === this.#slotsEnd) this.#slotsEnd = slot;
  }

  finish(): Uint8Array {
    const { output, offset } = this.writer;
    if (!this.#lateBytes) return output.slice(0, offset);
    const merged = plainWriter();
    let from = 0;
    for (let slot = 0; slot < this.#slotsEnd; slot += slotSize) {
      const at = this.#slots[slot];
      const size = this.#slots[slot + 2];
      if (!size) continue;
      if (at > from) merged.raw(output.subarray(from, at));
      writeHead(merged, output[at], this.#slots[slot + 1], size);
      from = at + 1;
    }
    merged.raw(output.subarray(from, offset));
    return merged.output.slice(0, merged.offset);
  }
}

function writeHead(writer: Writer, major: number, argument: number | bigint, size: number): void {
  if (size === 1) return writer.byte((major << 5) | Number(argument));
  writer.byte((major << 5) | (24 + indicatedSizes.indexOf(size)));
  for (let shift = (size - 2) * 8; shift >= 0; shift -= 8) {
    writer.byte(
      typeof argument === 'bigint'
        ? Number((argument >> BigInt(shift)) & 255n)
        : Math.floor(argument / 2 ** shift) % 256,
    );
  }
}
