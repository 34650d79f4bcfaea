import { InvalidError, MalformedError } from '@cborkit/core';
import { fromBase64Digits, fromHexDigits } from '../bases.js';
import { DigitBuffer } from '../digit-buffer.js';
import { errorAt, quoteCharacter } from '../text-error.js';

/** Where the digits stand: inside blanks, and inside quotes or brackets copied from source code. */
function unwrap(text: string, wrapper: RegExp): [start: number, end: number] {
  const start = text.length - text.trimStart().length;
  const end = Math.max(start, text.trimEnd().length);
  const opener = wrapper.exec(text.slice(start, start + 8))?.[0] ?? '';
  const last = opener.slice(-1);
  const closer = last === '[' ? ']' : last === '{' ? '}' : last;
  const isWrapped = opener && end - start > opener.length && text[end - 1] === closer;
  return isWrapped ? [start + opener.length, end - 1] : [start, end];
}

const lookalikeHint = (character: string) =>
  'oO'.includes(character) ? ' (a zero?)' : 'lI'.includes(character) ? ' (a one?)' : '';

/** Hex in either case, with blanks, `#` comments, `0x` or `\x` prefixes, and the separators that go with them. */
export function readHex(text: string): Uint8Array {
  // Brackets and commas go only with 0x: without it, [10, 20] is a list of decimal numbers.
  const isPrefixed = /0x/i.test(text);
  const [start, end] = unwrap(text, isPrefixed ? /^["[{']/ : /^(?:[hb]?'|")/);
  const piece = /(\s+|#.*)|(0x|\\x)?([\da-f]+)|([,:-])/iy;
  const digits = new DigitBuffer();
  let oddAt = -1;
  let previous = '';
  const isList = /[[{]/.test(text.charAt(start - 1)) && text.includes(',');
  const isEscaped = text.indexOf('\\x') !== text.lastIndexOf('\\x') || text.charAt(start - 2) === 'b';
  const fail = (message: string, at: number) => errorAt(MalformedError, 'bad-hex', message, text, at);
  const failOdd = () => fail('an odd number of hex digits (one is missing, or one too many)', oddAt);
  for (let at = start; at < end; at = piece.lastIndex) {
    piece.lastIndex = at;
    const [, blank, prefix, group, separator] = piece.exec(text) ?? [];
    if (group) {
      // A line may have been wrapped inside a byte; a space there means that digits are missing.
      if (digits.length % 2 && (prefix || !/[\r\n]/.test(previous))) throw failOdd();
      // In source code, these are a decimal number and letters after an escape.
      if (isList && !prefix) throw fail('a number has no 0x', at);
      if (isEscaped && prefix === '\\x' && group.length > 2) throw fail('\\x takes two hex digits', at);
      digits.add(prefix ? group.padStart(2, '0') : group);
      oddAt = at;
    } else if (!blank && !(separator === ',' ? isPrefixed : separator && previous.length === 2)) {
      throw fail(`${quoteCharacter(text, at)} is not a hex digit${lookalikeHint(text[at])}`, at);
    }
    previous = group ?? blank ?? separator;
  }
  if (digits.length % 2) throw failOdd();
  return fromHexDigits(digits.toString());
}

/** Base64 or base64url, padded or not, with blanks anywhere. */
export function readBase64(text: string): Uint8Array {
  const [start, end] = unwrap(text, /^(?:(?:b|b64)?'|")/);
  const body = text.slice(start, end);
  const stray = body.search(/[^\w\s+/=-]/);
  if (stray >= 0) {
    const at = start + stray;
    throw errorAt(
      MalformedError,
      'bad-base64',
      `${quoteCharacter(text, at)} is not a base64 digit`,
      text,
      at,
    );
  }
  const digits = new DigitBuffer();
  for (const [run] of body.matchAll(/\S+/g)) digits.add(run);
  try {
    return fromBase64Digits(digits.toString());
  } catch (error) {
    if (!(error instanceof InvalidError)) throw error;
    throw errorAt(MalformedError, 'bad-base64', error.message, text, end);
  }
}
