import { asBytes, ConfigError, InvalidError, TypeMismatchError } from '@cborkit/core';
import { fromUtf8 } from '@cborkit/core/kit';

/** The three encodings of RFC 4648 that tags 21, 22 and 23 stand for. */
export type Encoding = 'base64url' | 'base64' | 'base16';
export type HexCase = 'upper' | 'lower';

/** In the order of their tags. */
export const encodings: readonly Encoding[] = ['base64url', 'base64', 'base16'];

const letters = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
// Both cases of hex in one alphabet: a digit's value is its place modulo 16.
const alphabets = [`${letters}-_`, `${letters}+/`, '0123456789ABCDEF0123456789abcdef'];
// With no holes, which would show what a polluted prototype has.
const digitValues: (Int8Array | 0)[] = [0, 0, 0];

export function tagOf(encoding: Encoding): number {
  const index = encodings.indexOf(encoding);
  if (index < 0) throw new ConfigError(`unknown encoding ${encoding}`, { code: 'invalid-option' });
  return 21 + index;
}

function failType(expected: string): never {
  throw new TypeMismatchError(`expected ${expected}`, { code: 'type-mismatch' });
}

/**
 * Bytes as base64url (unpadded), base64 (padded) or base16 (upper case unless asked).
 *
 * @param input The bytes.
 * @param encoding `'base64url'`, `'base64'` or `'base16'`.
 * @param hexCase `'upper'` or `'lower'`.
 * @example
 * bytesToText(Uint8Array.of(0xfb, 0xff), 'base64url'); // '-_8'
 */
export function bytesToText(input: Uint8Array | ArrayBuffer, encoding: Encoding, hexCase?: HexCase): string {
  return spell(asBytes(input) ?? failType('bytes'), tagOf(encoding), hexCase);
}

/** Bytes in the encoding of tag 21, 22 or 23. */
export function spell(bytes: Uint8Array, tag: number, hexCase?: HexCase): string {
  const alphabet = alphabets[tag - 21];
  const width = tag > 22 ? 4 : 6;
  const mask = (1 << width) - 1;
  const first = tag > 22 && hexCase === 'lower' ? 16 : 0;
  const digits = new Uint8Array(Math.ceil((bytes.length * 8) / width));
  for (let index = 0, at = 0, held = 0, bits = 0; index < digits.length; index++) {
    if (held < width) {
      bits = (bits << 8) | (at < bytes.length ? bytes[at++] : 0);
      held += 8;
    }
    held -= width;
    digits[index] = alphabet.charCodeAt(first + ((bits >> held) & mask));
  }
  return fromUtf8(digits) + '='.repeat(tag === 22 ? -digits.length & 3 : 0);
}

/**
 * The reverse of `bytesToText`, taking hex in either case. Any other spelling is an `InvalidError`.
 *
 * @param text The text, with no white space.
 * @param encoding `'base64url'`, `'base64'` or `'base16'`.
 * @example
 * textToBytes('-_8', 'base64url'); // Uint8Array.of(0xfb, 0xff)
 */
export function textToBytes(text: string, encoding: Encoding): Uint8Array<ArrayBuffer> {
  if (typeof text !== 'string') failType('text');
  return unspell(text, tagOf(encoding));
}

/** The bytes that a text spells in the encoding of tag 21, 22 or 23. */
export function unspell(text: string, tag: number): Uint8Array<ArrayBuffer> {
  const width = tag > 22 ? 4 : 6;
  const fail = (fault: string) => {
    throw new InvalidError(`invalid ${encodings[tag - 21]}: ${fault}`, { code: 'bad-encoding' });
  };
  digitValues[tag - 21] ||= new Int8Array(128).map((_, code) =>
    alphabets[tag - 21].indexOf(String.fromCharCode(code)),
  );
  const values = digitValues[tag - 21] as Int8Array;
  let end = text.length;
  while (text[end - 1] === '=') end--;
  const bytes = new Uint8Array((end * width) / 8);
  let held = 0;
  let bits = 0;
  for (let index = 0, at = 0; index < end; index++) {
    const value = values[text.charCodeAt(index)];
    if (!(value >= 0)) fail(`bad character at ${index}`);
    bits = (bits << width) | (value & ((1 << width) - 1));
    held += width;
    if (held > 7) {
      held -= 8;
      bytes[at++] = bits >> held;
    }
  }
  if (held >= width || text.length - end !== (tag === 22 ? -end & 3 : 0)) fail('bad length or padding');
  if (bits & ((1 << held) - 1)) fail('non-zero padding bits');
  return bytes;
}
