import { InvalidError, type Writer } from '@cborkit/core';
import { Major, toUtf8 } from '@cborkit/core/kit';
import { copyPlainRun, decodeRange } from '../plain-run.js';
import type { Scanner } from './scanner.js';

const escapeLetters = '"\\/bfnrt';
const escaped = '"\\/\b\f\n\r\t';

/** Writes the JSON string at the scanner as a CBOR text string, past any hook. */
export function copyString(scanner: Scanner, writer: Writer): void {
  const { input, view } = scanner;
  const end = input.length;
  // Unescaping never lengthens a string, so this is room enough for wherever it ends.
  writer.reserve(end - scanner.at + 16);
  const head = writer.offset++;
  let at = copyPlainRun(view, scanner.at + 1, end, writer);
  if (at === end || input[at] !== 0x22) at = copyRest(scanner, writer, at);
  const length = writer.offset - head - 1;
  if (length > writer.config.maxStringSize) writer.failLimit('maxStringSize');
  closeHead(writer, head, Major.Text, length);
  scanner.at = at + 1;
}

/** Writes a head where one byte was left for it. Fast because most fit there. */
export function closeHead(writer: Writer, head: number, major: Major, count: number): void {
  if (count < 24) writer.output[head] = (major << 5) | count;
  else writer.patchHead(head, 1, major, count);
}

/** Reads the JSON string at the scanner, with the writer's free room as scratch. */
export function readString(scanner: Scanner, writer: Writer): string {
  const start = writer.offset;
  writer.reserve(scanner.input.length - scanner.at + 16);
  const end = copyRest(scanner, writer, scanner.at + 1);
  if (writer.offset - start > writer.config.maxStringSize) writer.failLimit('maxStringSize');
  const text = decodeRange(writer.output, start, writer.offset);
  writer.offset = start;
  scanner.at = end + 1;
  return text;
}

/** Copies up to the closing quote, and returns its position. */
function copyRest(scanner: Scanner, writer: Writer, at: number): number {
  const { input, view } = scanner;
  for (;;) {
    at = copyPlainRun(view, at, input.length, writer);
    const byte = at < input.length ? input[at] : -1;
    if (byte === 0x22) return at;
    if (byte === 0x5c) at = copyEscape(scanner, writer, at);
    else if (byte > 0x7f) at = replaceInvalid(scanner, writer, at);
    else scanner.failSyntax(byte < 0 ? 'a closing quote' : 'an escape for a control character', at);
  }
}

function replaceInvalid(scanner: Scanner, writer: Writer, start: number): number {
  const { input } = scanner;
  let end = start;
  while (input[end] > 0x7f) end++;
  if (end === input.length) scanner.failSyntax('a closing quote', end);
  if (writer.config.invalidText === 'refuse') {
    scanner.at = start;
    writer.fail(InvalidError, 'invalid-utf8', 'invalid UTF-8 or UTF-16');
  }
  writer.raw(toUtf8(decodeRange(input, start, end)) as Uint8Array);
  // Each bad byte may have become three.
  writer.reserve(input.length - end + 16);
  return end;
}

function copyEscape(scanner: Scanner, writer: Writer, start: number): number {
  const { input } = scanner;
  if (input[start + 1] !== 0x75) {
    const index = escapeLetters.indexOf(String.fromCharCode(input[start + 1]));
    if (index < 0) scanner.failSyntax('an escape', start + 1);
    writer.byte(escaped.charCodeAt(index));
    return start + 2;
  }
  let point = readHex(scanner, start + 2);
  let end = start + 6;
  if (point >> 10 === 0x36 && input[end] === 0x5c && input[end + 1] === 0x75) {
    const low = readHex(scanner, end + 2);
    if (low >> 10 === 0x37) {
      point = 0x10000 + ((point & 1023) << 10) + (low & 1023);
      end += 6;
    }
  }
  if (point >> 11 === 0x1b) {
    if (end + 1 >= input.length && input[end] !== 0x22) scanner.failSyntax('a closing quote', input.length);
    if (writer.config.invalidText === 'refuse') {
      scanner.at = start;
      writer.fail(InvalidError, 'lone-surrogate', 'a string holds a lone surrogate');
    }
    point = 0xfffd;
  }
  let following = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  writer.byte(following ? (0xff80 >> following) | (point >> (following * 6)) : point);
  while (following--) writer.byte(0x80 | ((point >> (following * 6)) & 63));
  return end;
}

function readHex(scanner: Scanner, start: number): number {
  let unit = 0;
  for (let at = start; at < start + 4; at++) {
    const digit = Number.parseInt(String.fromCharCode(scanner.input[at]), 16);
    if (Number.isNaN(digit)) scanner.failSyntax('a hexadecimal digit', at);
    unit = unit * 16 + digit;
  }
  return unit;
}
