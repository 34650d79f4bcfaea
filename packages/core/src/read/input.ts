import { Cursor } from '../cursor.js';
import { MalformedError, TruncatedError, TypeMismatchError } from '../errors.js';
import { asBytes } from '../runtime.js';

const smallInput = 512;
const noBytes = /* @__PURE__ */ new Uint8Array();

/** The reader's bytes, and the bounds checks on them. */
export abstract class Input extends Cursor {
  #length = 0;
  #buffer: ArrayBufferLike | undefined;
  #byteOffset = 0;
  #scratch = new Uint8Array(smallInput + 4);
  #scratchView = new DataView(this.#scratch.buffer);
  /** The bytes being read. Change them with `reset`. */
  input: Uint8Array = noBytes;
  /** The same bytes, for reading words. It may reach past their end. */
  view: DataView = this.#scratchView;
  /** Where the last head starts. An error is reported here. */
  start = 0;
  /** @internal A word may be read from `view` at any offset below this. */
  wordLimit = 0;

  protected load(input: Uint8Array | ArrayBuffer = noBytes): void {
    const bytes = asBytes(input) ?? this.fail(TypeMismatchError, 'not-bytes', 'expected a Uint8Array');
    const length = bytes.length;
    this.input = bytes;
    this.#length = this.wordLimit = length;
    this.#buffer = undefined;
    this.offset = this.start = 0;
    if (length > smallInput) {
      this.view = new DataView(this.#findBuffer(), this.#byteOffset, length);
      this.wordLimit = length - 3;
    } else {
      // Copying a small input costs much less than making a DataView of it.
      if (length) this.#scratch.set(bytes);
      this.view = this.#scratchView;
    }
  }

  /** The next byte, not consumed. */
  peek(): number {
    if (this.offset >= this.#length) {
      this.start = this.offset;
      this.#failTruncated();
    }
    return this.view.getUint8(this.offset);
  }

  /** Consumes `length` bytes, and returns where they start. */
  take(length: number): number {
    const start = this.offset;
    if (length > this.#length - start) this.#failTruncated();
    this.offset = start + length;
    return start;
  }

  /** A range of the input. It is a copy unless `asView`, which defaults to the option. */
  slice(start: number, end: number, asView: boolean = this.config.bytes === 'view'): Uint8Array {
    const view = this.view;
    const length = end - start;
    if (asView || length > 64) {
      const range = new Uint8Array(this.#buffer ?? this.#findBuffer(), this.#byteOffset + start, length);
      return asView ? range : range.slice();
    }
    // So small an array lives on the heap, where filling it beats making a view to copy from.
    const copy = new Uint8Array(length);
    let index = 0;
    for (; index + 4 <= length; index += 4) {
      const word = view.getInt32(start + index, true);
      copy[index] = word;
      copy[index + 1] = word >> 8;
      copy[index + 2] = word >> 16;
      copy[index + 3] = word >> 24;
    }
    for (; index < length; index++) copy[index] = view.getUint8(start + index);
    return copy;
  }

  // Asked for late and once: for a small array, the engine has to make the buffer first.
  #findBuffer(): ArrayBufferLike {
    this.#byteOffset = this.input.byteOffset;
    this.#buffer = this.input.buffer;
    return this.#buffer;
  }

  /** Fails unless the input is used up. */
  end(): void {
    if (this.offset < this.#length) {
      this.start = this.offset;
      this.fail(MalformedError, 'trailing-bytes', 'bytes follow the item (use decodeFirst)');
    }
  }

  #failTruncated(): never {
    this.fail(TruncatedError, 'truncated', 'unexpected end of input');
  }
}
