import { InvalidError } from '@cborkit/core';
import { fromBase32Digits, fromBase64Digits, fromHexDigits } from '../bases.js';
import { DigitBuffer } from '../digit-buffer.js';
import type { Scanner } from './scanner.js';

const bases: Record<string, [name: string, digits: RegExp, decode: (digits: string) => Uint8Array]> = {
  h: ['hex', /[\da-f]*/iy, fromHexDigits],
  b64: ['base64', /[\w+/=-]*/y, fromBase64Digits],
  b32: ['base32', /[a-z2-7=]*/iy, (digits) => fromBase32Digits(digits, false)],
  h32: ['base32hex', /[\da-v=]*/iy, (digits) => fromBase32Digits(digits, true)],
};

/** Reads the quoted digits that follow a prefix such as `h`. Blanks and comments may stand among them. */
export function parseDigits(scanner: Scanner, prefix: string): Uint8Array {
  const [name, pattern, decode] = bases[prefix];
  const start = scanner.at++;
  const digits = new DigitBuffer();
  do digits.add(scanner.match(pattern));
  while (scanner.skipBlanks(prefix !== 'b64'));
  if (!scanner.accept("'")) scanner.failExpected(`a ${name} digit or "'"`);
  try {
    return decode(digits.toString());
  } catch (error) {
    if (!(error instanceof InvalidError)) throw error;
    scanner.fail('bad-digits', error.message, start);
  }
}
