import { InvalidError } from '@cborkit/core';
import { fromUtf8 } from '@cborkit/core/kit';
import { bytesOf } from './bytes.js';

const sampleSize = 4096;
const unitsAtOnce = 4096;

/** Whether a byte of UTF-8 is not the first of its character. */
const continuesCharacter = (byte: number) => byte >= 0x80 && byte < 0xc0;

/** The last place up to `end` at which UTF-8 can be cut, or `end` if the bytes there are not UTF-8. */
export function characterStart(bytes: Uint8Array, end: number): number {
  if (end >= bytes.length) return bytes.length;
  for (let at = end; at > end - 4; at--) if (!continuesCharacter(bytes[at])) return at;
  return end;
}

/** The encoding that a byte order mark names, or that ASCII with a zero beside each character shows. */
function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first && first < 128 && second === 0) return 'utf-16le';
  return first === 0 && second && second < 128 ? 'utf-16be' : 'utf-8';
}

function fromUtf16(bytes: Uint8Array, isLittleEndian: boolean): string | undefined {
  if (bytes.length % 2) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; ) {
    const units: number[] = [];
    for (; at < bytes.length && units.length < unitsAtOnce; at += 2)
      units.push(view.getUint16(at, isLittleEndian));
    pieces.push(String.fromCharCode(...units));
  }
  const text = pieces.join('');
  return /\p{Cs}/u.test(text) ? undefined : text;
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  if (encoding !== 'utf-8')
    return fromUtf16(bytes.subarray(bytes[0] < 0xfe ? 0 : 2), encoding === 'utf-16le');
  const isMarked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return fromUtf8(bytes.subarray(isMarked ? 3 : 0));
}

/** A file's text, from UTF-8 or UTF-16, without its byte order mark. A string is returned as it is. */
export function decodeText(input: string | Uint8Array | ArrayBuffer): string {
  if (typeof input === 'string') return input;
  const bytes = bytesOf(input, 'a string or a Uint8Array');
  const encoding = encodingOf(bytes);
  const text = decodeAs(encoding, bytes);
  if (text !== undefined) return text;
  throw new InvalidError(`the input is not valid ${encoding.toUpperCase()} text`, { code: 'not-text' });
}

/** Whether a file starts as text does. If its first 4,096 bytes do not, `readInput` takes it as binary. */
export function looksLikeText(start: Uint8Array): boolean {
  const sample = bytesOf(start).subarray(0, sampleSize);
  const encoding = encodingOf(sample);
  let text = decodeAs(encoding, sample);
  // A full sample may end inside a character.
  for (let cut = 1; cut < 4 && sample.length === sampleSize; cut++) {
    text ??= decodeAs(encoding, sample.subarray(0, -cut));
  }
  if (text === undefined) return false;
  // Nearly any bytes are valid UTF-16, so with no byte order mark only ASCII counts.
  const isUnmarkedUtf16 = encoding !== 'utf-8' && sample[0] < 0xfe;
  return !(isUnmarkedUtf16 ? /[^\t\n\r -~]/ : /[^\P{Cc}\t\n\r]/u).test(text);
}
