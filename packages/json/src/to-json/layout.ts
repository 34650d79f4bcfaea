import { LimitError, type Reader } from '@cborkit/core';
import { refund } from '@cborkit/core/kit';
import { plainWriter, type Settings } from '../options.js';
import { decodeRange } from '../plain-run.js';

// The longest string that V8 can hold.
const maxOutput = 2 ** 29 - 24;
const freeIndentation = 2 ** 25;
const pieceSize = 8192;

/** The JSON printed so far, with its brackets and indentation. */
export class Layout {
  /** Serves only as a growing buffer, for the UTF-8 of the JSON. */
  readonly out = plainWriter();
  /** How many map keys enclose the current item. A key stays on one line. */
  keyDepth = 0;
  readonly #indent: Settings['indent'];
  #level = 0;
  #indentation = 0;

  constructor({ indent }: Settings) {
    this.#indent = indent;
  }

  open(reader: Reader, bracket: number): void {
    // Each level of keys within keys would double the backslashes.
    if (this.keyDepth > 1) reader.fail(LimitError, 'nested-key', 'an array or map is a key within a key');
    this.out.byte(bracket);
    this.#level++;
  }

  /** Every element is followed by a comma, so that entries can be moved whole. The last one goes here. */
  close(reader: Reader, bracket: number, count: number): void {
    this.#level--;
    if (count) {
      this.out.offset--;
      if (this.#indent) this.newLine(reader);
    }
    this.out.byte(bracket);
    reader.leave();
  }

  newLine(reader: Reader): void {
    if (this.keyDepth) return;
    const { out } = this;
    const indent = this.#indent;
    const width = this.#level * (indent === '\t' ? 1 : indent);
    // Deep down, one byte of CBOR gets kilobytes of indentation, so a small input could fill the heap.
    if (this.#indentation > freeIndentation && this.#indentation > out.offset * 0.9) {
      reader.fail(LimitError, 'json-too-long', 'the JSON is nearly all indentation: lower indent');
    }
    this.#indentation += width;
    this.checkSize(reader);
    out.byte(0x0a);
    for (let left = width; left--; ) out.byte(indent === '\t' ? 0x09 : 0x20);
  }

  /** Hands over what was printed. Faster in pieces, since one character beyond ASCII slows only its own piece. */
  finish(reader: Reader): string {
    this.checkSize(reader);
    const output = this.out.finish(true);
    const offset = output.length;
    this.#indentation = 0;
    const { memory } = reader;
    let text = '';
    for (let start = 0, end = 0; start < offset; start = end) {
      end = Math.min(start + pieceSize, offset);
      while (output[end] >> 6 === 2) end++;
      text += decodeRange(output, start, end);
      // A character beyond ASCII may double the size, and using the text joins its pieces in a copy.
      refund(reader, memory);
      reader.charge((text.length >> (text.length < end ? 0 : 1)) * 3);
    }
    return text;
  }

  checkSize(reader: Reader): void {
    if (this.out.offset > maxOutput)
      reader.fail(LimitError, 'json-too-long', 'the JSON is too long for a string');
  }
}
