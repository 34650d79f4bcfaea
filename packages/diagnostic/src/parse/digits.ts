import { InvalidError, TruncatedError } from '@cborkit/core';
import { fromBase32Digits, fromBase64Digits, fromHexDigits } from '../bases.js';
import { DigitBuffer } from '../digit-buffer.js';
import type { Scanner } from './scanner.js';

const bases: Record<string, [name: string, digits: RegExp, decode: (digits: string) => Uint8Array]> = {
  h: ['hex', /[\da-f]*/iy, fromHexDigits],
  b64: ['base64', /[\w+/=-]*/y, fromBase64Digits],
  b32: ['base32', /[a-z2-7=]*/iy, (digits) => fromBase32Digits(digits, false)],
  h32: ['base32hex', /[\da-v=]*/iy, (digits) => fromBase32Digits(digits, true)],
};

const lineEnd = /[\r\n]|\\n|\\u(?:000[aA]|\{0*[aA]\})/y;
const blanks = /[ \t\u00a0]+|\\[rt]/y;

/** Reads the quoted digits that follow a prefix such as `h`. Blanks and comments may stand among them. */
export function parseDigits(scanner: Scanner, prefix: string): Uint8Array {
  const [name, pattern, decode] = bases[prefix];
  const start = scanner.at++;
  const digits = new DigitBuffer();
  do digits.add(scanner.match(pattern));
  while (skipFiller(scanner, prefix !== 'b64'));
  if (!scanner.accept("'")) scanner.failExpected(`a ${name} digit or "'"`);
  try {
    return decode(digits.toString());
  } catch (error) {
    if (!(error instanceof InvalidError)) throw error;
    scanner.fail('bad-digits', error.message, start);
  }
}

/**
 * Skips a blank or a comment, and says whether there was one. The literal is a string first of all, so its
 * closing quote ends any comment, and escapes count. Base64 needs its slashes for digits.
 */
function skipFiller(scanner: Scanner, hasSlashComments: boolean): boolean {
  if (scanner.next === "'") return false;
  if (scanner.match(blanks) || scanner.match(lineEnd)) return true;
  const start = scanner.at;
  const opener = scanner.match(hasSlashComments ? /#|\/[/*]?/y : /#/y);
  if (!opener) return false;
  const closer = opener === '/' ? '/' : opener === '/*' ? '*/' : undefined;
  while (!(closer ? scanner.accept(closer) : scanner.match(lineEnd))) {
    if (!scanner.next) scanner.fail('truncated', 'this string is never closed', start, TruncatedError);
    if (scanner.next === "'") {
      if (closer)
        scanner.fail('bad-syntax', "the string ends inside this comment; write a quote as \\'", start);
      break;
    }
    if (!scanner.match(/[^\r\n\\'/*]+|\\./sy)) scanner.at++;
  }
  return true;
}
