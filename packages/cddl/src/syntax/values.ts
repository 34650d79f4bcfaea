import { fromHex, toUtf8 } from '@cborkit/core/kit';
import { type CddlError, schemaError } from '../error.js';
import type { Scanner } from './scanner.js';
import type { Value } from './tree.js';

const hexFloat = /(-?)0x([\da-f]+)(?:\.([\da-f]+))?p([+-]?\d+)/iy;
const radixInteger = /(-?)(0x[\da-f]+|0b[01]+)/iy;
const decimal = /-?(\d+)(\.\d+)?(e[+-]?\d+)?/iy;
const stringStart = /"|(h|b64)?'/iy;
const escapes = new Map(Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }));
const base64Digits = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** Reads a number, a text string or a byte string, if one comes next. */
export function readValue(scanner: Scanner, warnings: CddlError[]): Value | undefined {
  const opening = scanner.peek(stringStart);
  return opening ? readString(scanner, opening[0].toLowerCase(), warnings) : readNumber(scanner);
}

function readNumber(scanner: Scanner): bigint | number | undefined {
  const found = scanner.peek(hexFloat) ?? scanner.peek(radixInteger) ?? scanner.peek(decimal);
  if (!found) return undefined;
  const [text] = found;
  if (text.length > 2000) scanner.fail('the number is too long');
  if (/^-?0\d/.test(text)) scanner.fail('a number cannot start with 0');
  scanner.advance(text.length);
  if (/p/i.test(text)) {
    const [, sign, whole, fraction = '', exponent] = found;
    const power = Number(exponent) - 4 * fraction.length;
    // Two factors, because the power alone may be out of range where the product is not.
    const size = Number(BigInt(`0x${whole}${fraction}`));
    return (sign ? -1 : 1) * (size && size * 2 ** Math.ceil(power / 2) * 2 ** Math.floor(power / 2));
  }
  if (/^-?0[xb]/i.test(text)) return found[1] ? -BigInt(found[2]) : BigInt(found[2]);
  return found[2] || found[3] ? Number(text) : BigInt(text);
}

function readString(scanner: Scanner, opening: string, warnings: CddlError[]): string | Uint8Array {
  const { text, offset, position } = scanner;
  const quote = opening.slice(-1);
  let end = offset + opening.length;
  while (text[end] !== quote) {
    if (end >= text.length || (quote === '"' && text[end] === '\n')) scanner.fail('the string is not closed');
    end += text[end] === '\\' ? 2 : 1;
  }
  const content = text
    .slice(offset + opening.length, end)
    .replace(/\\(?:u\{([\da-fA-F]+)\}|u([\da-fA-F]{4})|(.))/gs, (whole, scalar, unit, letter) => {
      if (unit) return String.fromCharCode(Number.parseInt(unit, 16));
      if (scalar) {
        const point = Number.parseInt(scalar, 16);
        if (point <= 0x10ffff && point >> 11 !== 27) return String.fromCodePoint(point);
      }
      if (scalar || letter === 'u') scanner.fail('\\u must be followed by the number of a character');
      if ('"\'/\\'.includes(letter)) return letter;
      if (escapes.has(letter)) return escapes.get(letter) as string;
      // RFC 8610 allowed any escape, and published schemas write "\d" in regular expressions.
      warnings.push(schemaError('unknown-escape', 'an unknown escape keeps its backslash', position));
      return whole;
    });
  if (/\p{Surrogate}/u.test(content)) scanner.fail('the string has a lone surrogate');
  let value: string | Uint8Array | undefined = content;
  if (opening === "'") value = toUtf8(content);
  else if (quote === "'") {
    const digits = content.replace(/;.*|\s/g, '');
    value = opening === "h'" ? fromHex(digits) : fromBase64(digits);
  }
  if (value === undefined) scanner.fail(`the string is not ${opening === "h'" ? 'hex' : 'base64'}`);
  scanner.advance(end + 1 - offset);
  return value;
}

function fromBase64(text: string): Uint8Array | undefined {
  const digits = text
    .replace(/={1,2}$/, '')
    .replaceAll('-', '+')
    .replaceAll('_', '/');
  if (digits.length % 4 === 1 || /[^A-Za-z\d+/]/.test(digits)) return undefined;
  const sextet = (index: number) => base64Digits.indexOf(digits[index]);
  return Uint8Array.from({ length: Math.floor((digits.length * 3) / 4) }, (_, index) => {
    const first = Math.floor((index * 4) / 3);
    return ((sextet(first) << 6) | sextet(first + 1)) >> (4 - (index % 3) * 2);
  });
}
