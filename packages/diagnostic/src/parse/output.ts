import { createEncoder, Writer } from '@cborkit/core';
import { Initial } from '@cborkit/core/kit';
import { indicatedSizes } from '../head-size.js';
import { indefinite } from '../walk.js';

const plain = /* @__PURE__ */ createEncoder();
const movedAtOnce = 256;

/** Bytes being assembled. Notation gives a length only after the content, so heads are filled in late. */
export class Output {
  readonly writer = new Writer(plain.config);
  readonly #heads = new Writer(plain.config);
  /** Heads that outgrew their one byte. They are merged in one pass: moving content at each level is quadratic. */
  readonly #late: { at: number; start: number; size: number }[] = [];
  #lateBytes = 0;

  /** How many bytes the result has so far. */
  get length(): number {
    return this.writer.offset + this.#lateBytes;
  }

  head(major: number, argument: number | bigint, size: number): void {
    writeHead(this.writer, major, argument, size);
  }

  /** Leaves a byte for a head, and returns its place. */
  open(): number {
    this.writer.byte(0);
    return this.writer.offset - 1;
  }

  /** Fills in the head that `open` left room for. */
  close(at: number, major: number, argument: number, size: number): void {
    const { writer } = this;
    const end = writer.offset;
    if (size === 1) writer.output[at] = (major << 5) | argument;
    else if (end - at <= movedAtOnce) {
      // Content this short holds no late head, whose place would shift.
      writer.reserve(size + 9);
      writer.output.copyWithin(at + size, at + 1, end);
      writer.offset = at;
      writeHead(writer, major, argument, size);
      writer.offset = end + size - 1;
    } else {
      this.#late.push({ at, start: this.#heads.offset, size });
      writeHead(this.#heads, major, argument, size);
      this.#lateBytes += size - 1;
    }
  }

  /** Makes the item opened at `at` one of indefinite length, and ends it. */
  closeIndefinite(at: number, major: number): void {
    this.writer.output[at] = (major << 5) | indefinite;
    this.writer.byte(Initial.Break);
  }

  finish(): Uint8Array {
    const { output, offset } = this.writer;
    const result = new Uint8Array(this.length);
    let from = 0;
    let to = 0;
    for (const { at, start, size } of this.#late.sort((a, b) => a.at - b.at)) {
      result.set(output.subarray(from, at), to);
      to += at - from;
      result.set(this.#heads.output.subarray(start, start + size), to);
      to += size;
      from = at + 1;
    }
    result.set(output.subarray(from, offset), to);
    return result;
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
