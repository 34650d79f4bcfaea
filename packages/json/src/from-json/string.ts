import { InvalidError, type Writer } from '@cborkit/core';
import { Major } from '@cborkit/core/kit';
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
  if (length < 24) writer.output[head] = 0x60 | length;
  else if (length < 256) widenHead(writer, head, length);
  else writer.patchHead(head, 1, Major.Text, length);
  scanner.at = at + 1;
}

// So few bytes move faster by words, last first, than by the call into the runtime that `patchHead` makes.
function widenHead(writer: Writer, head: number, length: number): void {
  const { view } = writer;
  for (let at = head + 1 + (length & ~3); at > head; at -= 4)
    view.setInt32(at + 1, view.getInt32(at, true), true);
  writer.offset = head;
  writer.head(Major.Text, length);
  writer.offset += length;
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
    else scanner.failSyntax(writer, byte < 0 ? 'a closing quote' : 'an escape for a control character', at);
  }
}

function replaceInvalid(scanner: Scanner, writer: Writer, start: number): number {
  const { input } = scanner;
  let end = start;
  while (input[end] > 0x7f) end++;
  if (end === input.length) scanner.failSyntax(writer, 'a closing quote', end);
  if (writer.config.invalidText === 'refuse') {
    scanner.at = start;
    writer.fail(InvalidError, 'invalid-utf8', 'invalid UTF-8 or UTF-16');
  }
  // Each bad byte may become three.
  writer.reserve((end - start) * 2 + input.length - start + 16);
  for (const character of decodeRange(input, start, end))
    writeCodePoint(character.codePointAt(0) as number, writer);
  return end;
}

function copyEscape(scanner: Scanner, writer: Writer, start: number): number {
  const { input } = scanner;
  if (input[start + 1] !== 0x75) {
    const index = escapeLetters.indexOf(String.fromCharCode(input[start + 1]));
    if (index < 0) scanner.failSyntax(writer, 'an escape', start + 1);
    writer.output[writer.offset++] = escaped.charCodeAt(index);
    return start + 2;
  }
  let point = readHex(scanner, writer, start + 2);
  let end = start + 6;
  if (point >> 10 === 0x36 && input[end] === 0x5c && input[end + 1] === 0x75) {
    const low = readHex(scanner, writer, end + 2);
    if (low >> 10 === 0x37) {
      point = 0x10000 + ((point & 1023) << 10) + (low & 1023);
      end += 6;
    }
  }
  if (point >> 11 === 0x1b) {
    if (end + 1 >= input.length && input[end] !== 0x22)
      scanner.failSyntax(writer, 'a closing quote', input.length);
    if (writer.config.invalidText === 'refuse') {
      scanner.at = start;
      writer.fail(InvalidError, 'lone-surrogate', 'a string holds a lone surrogate');
    }
    point = 0xfffd;
  }
  writeCodePoint(point, writer);
  return end;
}

function readHex(scanner: Scanner, writer: Writer, start: number): number {
  let unit = 0;
  for (let at = start; at < start + 4; at++) {
    const byte = scanner.input[at];
    const letter = byte | 0x20;
    if (byte >= 0x30 && byte <= 0x39) unit = unit * 16 + byte - 0x30;
    else if (letter >= 0x61 && letter <= 0x66) unit = unit * 16 + letter - 0x57;
    else scanner.failSyntax(writer, 'a hexadecimal digit', at);
  }
  return unit;
}

function writeCodePoint(point: number, writer: Writer): void {
  const { output } = writer;
  let following = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  output[writer.offset++] = following ? (0xff80 >> following) | (point >> (following * 6)) : point;
  while (following--) output[writer.offset++] = 0x80 | ((point >> (following * 6)) & 63);
}
