import { asBytes, type Config, TypeMismatchError, Writer } from '@cborkit/core';
import { headSize, toUtf8 } from '@cborkit/core/kit';
import { defaultCodec } from '../options.js';

/** JSON text: a string, or its bytes in UTF-8 or UTF-16. */
export type JsonInput = string | Uint8Array | ArrayBuffer;

const noBytes = /* @__PURE__ */ new Uint8Array();

function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** Turns JSON text, whole or in pieces cut anywhere, into UTF-8. A byte-order mark becomes UTF-8's. */
export class Utf8Source {
  #encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | undefined;
  #heldBytes: Uint8Array = noBytes;
  #heldText = '';

  /** Serves only as a buffer that is reused. */
  readonly #scratch = new Writer(defaultCodec().config);

  constructor(readonly config: Config) {}

  /** The UTF-8 of the next piece. It may be a view of `piece`, and lasts until the next call. */
  push(piece: JsonInput, isLast: boolean): Uint8Array {
    if (typeof piece === 'string' && !this.#heldBytes.length) return this.#encode(piece, isLast);
    let bytes = typeof piece === 'string' ? this.#encode(piece, isLast) : asBytes(piece);
    if (!bytes)
      throw new TypeMismatchError('expected JSON as a string or a Uint8Array', { code: 'not-json-text' });
    if (this.#heldBytes.length) bytes = concat(this.#heldBytes, bytes);
    this.#heldBytes = noBytes;
    if (bytes.length > 1 || isLast) this.#encoding ??= detect(bytes);
    const encoding = this.#encoding;
    if (isLast) this.#encoding = undefined;
    if (encoding === 'utf-8') return this.#heldText ? concat(this.#encode('', true), bytes) : bytes;

    const units = new Uint16Array(bytes.length >> 1);
    const high = encoding === 'utf-16le' ? 1 : 0;
    for (let index = 0; index < units.length; index++) {
      units[index] = (bytes[index * 2 + high] << 8) | bytes[index * 2 + 1 - high];
    }
    // By hand, because a TextDecoder hides where a lone surrogate was.
    let text = '';
    for (let at = 0; at < units.length; at += 4096) {
      text += String.fromCharCode.apply(null, units.subarray(at, at + 4096) as unknown as number[]);
    }
    if (bytes.length % 2) {
      if (isLast) text += '\ud800';
      else this.#heldBytes = Uint8Array.of(bytes[bytes.length - 1]);
    }
    return this.#encode(text, isLast);
  }

  #encode(piece: string, isLast: boolean): Uint8Array {
    let text = this.#heldText + piece;
    this.#heldText = !isLast && text.charCodeAt(text.length - 1) >> 10 === 0x36 ? text.slice(-1) : '';
    if (this.#heldText) text = text.slice(0, -1);
    try {
      this.#scratch.plainText(text);
    } catch {
      const bytes = toUtf8(text, true) as Uint8Array;
      // A byte that is never UTF-8 marks the first lone surrogate, for the parser to refuse in its place.
      const before = toUtf8(text.slice(0, text.search(/\p{Cs}/u))) as Uint8Array;
      if (this.config.invalidText === 'refuse') bytes[before.length] = 0xff;
      return bytes;
    }
    const item = this.#scratch.finish(true);
    return item.subarray(headSize(item[0]));
  }
}

// JSON starts with an ASCII character, so without a mark a zero byte gives UTF-16 away.
function detect([first, second]: Uint8Array) {
  if (second === undefined) return 'utf-8';
  if (first === 0 || (first === 0xfe && second === 0xff)) return 'utf-16be';
  return second === 0 || (first === 0xff && second === 0xfe) ? 'utf-16le' : 'utf-8';
}
