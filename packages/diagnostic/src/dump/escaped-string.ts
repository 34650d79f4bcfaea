import { CborError, InvalidError } from '@cborkit/core';
import { isWellFormed } from '@cborkit/raw';
import { readBase64, readHex } from '../input/pasted.js';
import { attempt } from '../input/reading.js';
import type { DumpScanner } from './dump-scanner.js';

const letterEscapes = 'abtnvfr';
const backslash = 0x5c;

function readEscape(dump: DumpScanner): number {
  const [, hex, octal, letter, itself] =
    dump.capture(/\\(?:x([\da-fA-F]{2})|([0-3][0-7]{2}|[0-7]{1,2})|([abtnvfr])|(["'\\]))/y) ?? [];
  if (hex || octal) return Number.parseInt(hex ?? octal, hex ? 16 : 8);
  // These seven stand for the bytes 7 to 13.
  if (letter) return 7 + letterEscapes.indexOf(letter);
  if (itself) return itself.charCodeAt(0);
  if (dump.match(/\\(?:x[\da-f]?)?\s*$/iy)) dump.failCut('it ends inside an escape');
  dump.failDump('a string of bytes has no such escape');
}

/** Reads characters up to the quote, or with none to the end of the line. */
function readContent(dump: DumpScanner, quote: string): void {
  while (!(quote && dump.accept(quote))) {
    const code = dump.text.charCodeAt(dump.at);
    if (code === backslash) dump.writer.byte(readEscape(dump));
    else if (code >= 0x20 && code < 0x7f) dump.writer.byte(dump.text.charCodeAt(dump.at++));
    else if (dump.match(/\s+$/y) || !dump.next)
      return quote ? dump.failCut('its closing quote is missing') : undefined;
    else dump.failDump('a string of bytes has only printable ASCII, on one line');
  }
}

const isItem = (bytes: Uint8Array | CborError) => !(bytes instanceof CborError) && isWellFormed(bytes);

const isHex = (text: string) => !(attempt(() => readHex(text)) instanceof CborError);

/** Python prints the hex or base64 of bytes in the same quotes as the bytes themselves. */
function settlePlain(dump: DumpScanner, content: string): boolean {
  const isBytes = isItem(dump.writer.output.subarray(0, dump.size));
  const hex = attempt(() => readHex(content));
  const base64 = attempt(() => readBase64(content));
  const rival = isItem(hex) ? 'hex' : isItem(base64) && 'base64';
  if (isBytes && rival) {
    const first = `\\x${content.charCodeAt(0).toString(16)}`;
    const message = `the quotes could hold ${rival}, or the bytes themselves (then write the first as ${first})`;
    throw Object.assign(new InvalidError(message, { code: 'ambiguous-input' }), { formats: [rival] });
  }
  return isBytes || (!rival && hex instanceof CborError);
}

/** Python's `b'\xa1\x01&'`, and the like of it in Go, Rust and C. */
export function readEscapedString(dump: DumpScanner): boolean {
  const { text } = dump;
  const isCall = !!dump.match(/(?:bytearray|bytes|\[\]byte)\((?=b?["'])/y);
  const start = dump.at;
  const opener = /b?["']/y;
  let quote = dump.match(opener).slice(-1);
  if (!quote || (text[start] !== 'b' && !text.includes('\\x'))) return false;
  // Blanks between escapes are taken for decoration, as in all hex, unless b says that these are bytes.
  if (text[start] !== 'b' && isHex(text)) return false;
  let parts = 0;
  // Long strings are printed in parts, side by side.
  for (; quote; quote = dump.match(opener).slice(-1)) {
    readContent(dump, quote);
    dump.match(/\s*/y);
    parts++;
  }
  dump.refuseEllipsis('print bytes.hex() instead');
  const literal = text.slice(start, dump.at).trimEnd();
  dump.close(isCall ? ')' : '');
  return isCall || parts > 1 || literal.includes('\\') || settlePlain(dump, literal.slice(2, -1));
}

/** The same escapes with no quotes, as a shell leaves them. It leaves the `b` too. */
export function readBareEscapes(dump: DumpScanner): boolean {
  const { text } = dump;
  // PostgreSQL writes all of its hex after one \x.
  if (!/^\s*(?:b\\x|\\x[\da-f]{2}(?![\da-f]{2}[^\\]*$))/i.test(text) || isHex(text)) return false;
  dump.accept('b');
  readContent(dump, '');
  // With no quotes, blanks at the end are bytes only if the item needs them.
  const blanks = / *$/.exec(text.slice(-80).replace(/[\r\n]+$/, ''))?.[0].length ?? 0;
  if (isItem(dump.writer.output.subarray(0, dump.size - blanks))) dump.writer.offset -= blanks;
  return true;
}
