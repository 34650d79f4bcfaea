import type { Config, Writer } from '@cborkit/core';
import { bytesOf, detect, encodeText, fromUtf16, type HighByte, type JsonInput } from './source.js';

function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** Turns JSON text, in pieces that are cut anywhere, into UTF-8. */
export class Utf8Pieces {
  readonly #config: Config;
  readonly #scratch: Writer;
  #high: HighByte | undefined;
  /** Half a unit of UTF-16, or a first byte whose encoding is not known yet. */
  #heldByte: number | undefined;
  /** The first half of a surrogate pair. */
  #heldText = '';

  constructor(config: Config, scratch: Writer) {
    this.#scratch = scratch;
    this.#config = config;
  }

  /** The UTF-8 of the next piece. It may be a view of `piece`, and lasts until the next call. */
  push(piece: JsonInput, isLast: boolean): Uint8Array {
    if (typeof piece === 'string' && this.#heldByte === undefined) return this.#encode(piece, isLast);
    let bytes = typeof piece === 'string' ? this.#encode(piece, isLast) : bytesOf(piece);
    if (this.#heldByte !== undefined) bytes = concat(Uint8Array.of(this.#heldByte), bytes);
    this.#heldByte = undefined;
    if (bytes.length > 1 || isLast) this.#high ??= detect(bytes);
    if (this.#high === -1) return this.#heldText ? concat(this.#encode('', true), bytes) : bytes;
    if (bytes.length % 2 && !isLast) {
      this.#heldByte = bytes.at(-1);
      bytes = bytes.subarray(0, -1);
    }
    return this.#encode(fromUtf16(bytes, this.#high ?? 0), isLast);
  }

  #encode(piece: string, isLast: boolean): Uint8Array {
    const text = this.#heldText + piece;
    this.#heldText = !isLast && text.charCodeAt(text.length - 1) >> 10 === 0x36 ? text.slice(-1) : '';
    return encodeText(this.#heldText ? text.slice(0, -1) : text, this.#scratch, this.#config);
  }
}
