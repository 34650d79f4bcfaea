import { asBytes, type Config, TypeMismatchError, type Writer } from '@cborkit/core';
import { headSize, toUtf8 } from '@cborkit/core/kit';

/** JSON text: a string, or its bytes in UTF-8 or UTF-16. */
export type JsonInput = string | Uint8Array | ArrayBuffer;

/** For UTF-16, which byte of a unit is the high one; for UTF-8, -1. */
export type HighByte = -1 | 0 | 1;

export function bytesOf(input: JsonInput): Uint8Array {
  const bytes = asBytes(input);
  if (bytes) return bytes;
  throw new TypeMismatchError('expected JSON as a string or a Uint8Array', { code: 'not-json-text' });
}

/** JSON starts with an ASCII character, so without a mark a zero byte gives UTF-16 away. */
export function detect([first, second]: Uint8Array): HighByte {
  if (second === undefined) return -1;
  if (first === 0 || (first === 0xfe && second === 0xff)) return 0;
  return second === 0 || (first === 0xff && second === 0xfe) ? 1 : -1;
}

/** Decodes by hand, since a `TextDecoder` hides where a lone surrogate was. An odd byte becomes one. */
export function fromUtf16(bytes: Uint8Array, high: HighByte): string {
  const units = new Uint16Array(bytes.length >> 1).map(
    (_, at) => (bytes[at * 2 + high] << 8) | bytes[at * 2 + 1 - high],
  );
  let text = '';
  for (let at = 0; at < units.length; at += 4096) {
    text += String.fromCharCode.apply(null, units.subarray(at, at + 4096) as never);
  }
  return bytes.length % 2 ? `${text}\ud800` : text;
}

/** The UTF-8 of `text`. It lasts until `scratch`, a writer with no hooks, is used again. */
export function encodeText(text: string, scratch: Writer, config: Config): Uint8Array {
  try {
    scratch.plainText(text);
  } catch {
    const bytes = toUtf8(text, true) as Uint8Array;
    // A byte that is never UTF-8 marks the first lone surrogate, for the parser to refuse in its place.
    const before = toUtf8(text.slice(0, text.search(/\p{Cs}/u))) as Uint8Array;
    if (config.invalidText === 'refuse') bytes[before.length] = 0xff;
    return bytes;
  }
  const item = scratch.finish(true);
  return item.subarray(headSize(item[0]));
}

/** A whole JSON text as UTF-8. A byte-order mark becomes UTF-8's. */
export function utf8Of(json: JsonInput, scratch: Writer, config: Config): Uint8Array {
  if (typeof json === 'string') return encodeText(json, scratch, config);
  const bytes = bytesOf(json);
  const high = detect(bytes);
  return high < 0 ? bytes : encodeText(fromUtf16(bytes, high), scratch, config);
}
