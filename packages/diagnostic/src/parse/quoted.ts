import { TruncatedError, type Writer } from '@cborkit/core';
import { toUtf8 } from '@cborkit/core/kit';
import type { Scanner } from './scanner.js';

const escapes: Record<string, string> = {
  '"': '"',
  "'": "'",
  '\\': '\\',
  '/': '/',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
};

// Anything but the closing quote, a backslash and C0 controls; a line feed may stand in a string.
const plainInDouble = /[\n !#-[\]-\uffff]*/y;
const plainInSingle = /[\n -&(-[\]-\uffff]*/y;
const shortRun = 64;

/** Reads a string in double or single quotes, and writes its UTF-8. */
export function parseQuoted(scanner: Scanner, writer: Writer): void {
  const start = scanner.at;
  const quote = scanner.text[scanner.at++];
  for (;;) {
    const runStart = scanner.at;
    const run = scanner.match(quote === '"' ? plainInDouble : plainInSingle);
    const lone = run.search(/\p{Cs}/u);
    if (lone >= 0) scanner.fail('lone-surrogate', 'a lone surrogate has no UTF-8 form', runStart + lone);
    writeUtf8(run, writer);
    if (scanner.accept(quote)) return;
    if (scanner.next === '\\') writeUtf8(readEscape(scanner), writer);
    else if (!scanner.next) scanner.fail('truncated', 'this string is never closed', start, TruncatedError);
    // A file means the same whichever line ends it was saved with.
    else if (scanner.sees('\r\n')) scanner.at++;
    else scanner.fail('bad-syntax', 'a control character in a string must be escaped');
  }
}

function writeUtf8(text: string, writer: Writer): void {
  // Most runs are short and ASCII, and are copied sooner than an array is made for them.
  let at = 0;
  while (at < text.length && at < shortRun && text.charCodeAt(at) < 0x80) writer.byte(text.charCodeAt(at++));
  if (at < text.length) writer.raw(toUtf8(text.slice(at)) as Uint8Array);
}

function readEscape(scanner: Scanner): string {
  const start = scanner.at;
  const written = scanner.match(
    /\\(?:ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|u[\da-f]{4}|u\{[\da-f]+\}|[^u])/iy,
  );
  const letter = written.charAt(1);
  if (Object.hasOwn(escapes, letter)) return escapes[letter];
  if (letter !== 'u' || written.includes('U')) scanner.fail('bad-escape', 'unknown escape', start);
  const [first, second] = written.match(/[\da-f]+/gi)?.map((digits) => Number.parseInt(digits, 16)) ?? [];
  if (second) return String.fromCharCode(first, second);
  if (first > 0x10ffff) scanner.fail('bad-escape', 'no such code point', start);
  if (first >> 11 === 0x1b) scanner.fail('lone-surrogate', 'a lone surrogate has no UTF-8 form', start);
  return String.fromCodePoint(first);
}
