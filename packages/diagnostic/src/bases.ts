import { InvalidError } from '@cborkit/core';
import { fromHex } from '@cborkit/core/kit';
import { textToBytes } from '@cborkit/text-tags';

/** The caller has checked that these are hex digits. */
export const fromHexDigits = (digits: string): Uint8Array =>
  fromHex(digits) ?? fail('an odd number of hex digits');

/** Either alphabet, but not a mix of the two; padding is optional, but must be right. */
export function fromBase64Digits(digits: string): Uint8Array {
  const isUrl = /[-_]/.test(digits);
  if (isUrl && /[+/]/.test(digits)) fail('base64 and base64url digits are mixed');
  const padding = digits.endsWith('==') ? 2 : digits.endsWith('=') ? 1 : 0;
  const bare = digits.slice(0, digits.length - padding);
  const needed = -bare.length & 3;
  if (padding && (padding !== needed || bare.endsWith('='))) fail('invalid base64: bad length or padding');
  return isUrl ? textToBytes(bare, 'base64url') : textToBytes(bare + '='.repeat(needed), 'base64');
}

/** RFC 4648 base32, or its extended hex form. Case does not matter, and padding is optional. */
export function fromBase32Digits(digits: string, isExtendedHex: boolean): Uint8Array {
  const alphabet = isExtendedHex ? '0123456789ABCDEFGHIJKLMNOPQRSTUV' : 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
  let end = digits.length;
  while (digits.charAt(end - 1) === '=') end--;
  const bytes = new Uint8Array((end * 5) / 8);
  let group = 0;
  for (let index = 0; index < end; index++) {
    const value = alphabet.indexOf(digits[index].toUpperCase());
    if (value < 0) fail('invalid base32: bad character');
    const spare = ((index + 1) * 5) % 8;
    group = (group << 5) | value;
    if (spare < 5) {
      bytes[Math.floor((index * 5) / 8)] = group >> spare;
      group &= (1 << spare) - 1;
    }
  }
  const padding = digits.length - end;
  if (group || (end * 5) % 8 > 4 || (padding && padding !== (-end & 7))) {
    fail('invalid base32: bad length or padding');
  }
  return bytes;
}

// Callers add the code and the position.
function fail(message: string): never {
  throw new InvalidError(message);
}
