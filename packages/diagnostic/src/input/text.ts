import { InvalidError } from '@cborkit/core';
import { bytesOf } from './bytes.js';

const sampleSize = 4096;

/** The encoding that a byte order mark names, or that ASCII with a zero beside each character shows. */
function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] && bytes[0] < 128 && bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 && bytes[1] && bytes[1] < 128 ? 'utf-16be' : 'utf-8';
}

/** A file's text, from UTF-8 or UTF-16, without its byte order mark. A string is returned as it is. */
export function decodeText(input: string | Uint8Array | ArrayBuffer): string {
  if (typeof input === 'string') return input;
  const bytes = bytesOf(input, 'a string or a Uint8Array');
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new InvalidError(`the input is not valid ${encoding.toUpperCase()} text`, {
      code: 'not-text',
      cause,
    });
  }
}

/** Whether a file starts as text does. If its first 4,096 bytes do not, `readInput` takes it as binary. */
export function looksLikeText(start: Uint8Array): boolean {
  const sample = bytesOf(start).subarray(0, sampleSize);
  const encoding = encodingOf(sample);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(sample, { stream: start.length >= sampleSize });
  } catch {
    return false;
  }
  // Nearly any bytes are valid UTF-16, so with no byte order mark only ASCII counts.
  const isUnmarkedUtf16 = encoding !== 'utf-8' && sample[0] < 0xfe;
  return !(isUnmarkedUtf16 ? /[^\t\n\r -~]/ : /[^\P{Cc}\t\n\r]/u).test(text);
}
