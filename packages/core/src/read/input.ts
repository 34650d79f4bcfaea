import { isFullBuild } from '../build.js';
import { Cursor } from '../cursor.js';
import { MalformedError, TruncatedError, TypeMismatchError } from '../errors.js';
import { asBytes } from '../runtime.js';

export const smallInput = 512;

/** The reader's bytes, and the bounds checks on them. */
export abstract class Input extends Cursor {
  /** The bytes being read. Change them with `reset`. */
  declare input: Uint8Array;
  /** The same bytes, for reading words. It may reach past their end. */
  declare view: DataView;
  /** Where the last head starts. An error is reported here. */
  declare start: number;
  /** @internal */
  declare length: number;
  /** @internal A word may be read from `view` at any offset below this. */
  declare wordLimit: number;
  /** @internal A copy of a small input. */
  declare scratch: Uint8Array;
  /** @internal */
  declare scratchView: DataView;
  /** @internal The input's buffer, once it was needed. */
  declare buffer: ArrayBufferLike | undefined;
  /** @internal */
  declare byteOffset: number;

  protected load(input: Uint8Array | ArrayBuffer = noBytes): void {
    if (isFullBuild && input === noBytes) return unload(this);
    const bytes = asBytes(input) ?? this.fail(TypeMismatchError, 'not-bytes', 'expected a Uint8Array');
    const { length } = bytes;
    this.input = bytes;
    this.length = length;
    this.offset = this.start = 0;
    if (isFullBuild) loadView(this, bytes, length);
    // An array whose buffer is detached has no length, and cannot be viewed.
    else this.view = new DataView((length ? bytes : noBytes).buffer, length && bytes.byteOffset, length);
  }

  /** The next byte, not consumed. */
  peek(): number {
    if (this.offset >= this.length) {
      this.start = this.offset;
      this.#failTruncated();
    }
    return this.view.getUint8(this.offset);
  }

  /** Consumes `length` bytes, and returns where they start. */
  take(length: number): number {
    const start = this.offset;
    if (length > this.length - start) this.#failTruncated();
    this.offset = start + length;
    return start;
  }

  /** A range of the input. It is a copy unless `asView`, which defaults to the option. */
  slice(start: number, end: number, asView: boolean = this.config.bytes === 'view'): Uint8Array {
    if (isFullBuild) return (asView ? viewOf : copyOf)(this, start, end - start);
    const range = new Uint8Array(this.view.buffer, this.view.byteOffset + start, end - start);
    return asView ? range : range.slice();
  }

  /** Fails unless the input is used up. */
  end(): void {
    if (this.offset < this.length) {
      this.start = this.offset;
      this.fail(MalformedError, 'trailing-bytes', 'bytes follow the item (use decodeFirst)');
    }
  }

  #failTruncated(): never {
    this.fail(TruncatedError, 'truncated', 'unexpected end of input');
  }
}

const noBytes = /* @__PURE__ */ new Uint8Array();

function unload(input: Input): void {
  input.input = noBytes;
  input.view = input.scratchView;
  input.buffer = undefined;
  input.length = input.wordLimit = input.offset = input.start = 0;
}

// Copying a small input costs much less than making a DataView of it.
function loadView(input: Input, bytes: Uint8Array, length: number): void {
  const isSmall = length <= smallInput;
  if (isSmall && length) input.scratch.set(bytes);
  input.buffer = isSmall ? undefined : bytes.buffer;
  input.byteOffset = isSmall ? 0 : bytes.byteOffset;
  input.view = input.buffer ? new DataView(input.buffer, input.byteOffset, length) : input.scratchView;
  input.wordLimit = isSmall ? length : length - 3;
}

// The buffer is asked for late and once: for a small array, the engine has to make it first.
export function viewOf(input: Input, start: number, length: number): Uint8Array {
  if (input.buffer === undefined) {
    input.buffer = input.input.buffer;
    input.byteOffset = input.input.byteOffset;
  }
  return new Uint8Array(input.buffer, input.byteOffset + start, length);
}

// The constructor copies faster than `slice`, but it needs a view, and so a buffer.
export function copyOf(input: Input, start: number, length: number): Uint8Array {
  if (input.buffer === undefined) return input.scratch.slice(start, start + length);
  return new Uint8Array(viewOf(input, start, length));
}
