import { isWellFormed } from '@cborkit/raw';
import type { DumpScanner } from './dump-scanner.js';
import { nodeAdvice } from './node-buffer.js';

const byteArray = '(?:Uint8(?:Clamped)?Array|Int8Array|Buffer)';

/** What opens a list that names its type, and what closes it. A group in the opener is the length. */
const typedLists: [opener: RegExp, closer: string][] = [
  [new RegExp(`${byteArray} ?(?:\\((\\d+)\\))? ?(?:\\[Uint8Array\\] )?\\[`, 'y'), ']'],
  [new RegExp(`(?:new ${byteArray}|${byteArray}\\.from|bytes|bytearray)\\(\\s*\\[`, 'y'), '])'],
  [new RegExp(`${byteArray}\\.of\\(`, 'y'), ')'],
  [/\{\s*"?type"?:\s*["']Buffer["'],\s*"?data"?:\s*\[/y, ']}'],
  [/(?:\[\](?:byte|uint8)|new byte\[\]) ?\{/y, '}'],
  [/(?:vec!|&)\[/y, ']'],
];

// The start of a list tells its form. Removing millions of comments at once would exhaust the heap.
const sampleLength = 65_536;

const cArray = /(?:(?:static|const) )*(?:unsigned char|uint8_t) \w+\[(\d+)?\] = \{/y;

// A leading zero would mean octal, or hex that lacks its 0x.
const number = /(?:0x[\da-f]+|-?[1-9]\d*|0)(?![\w.])/iy;

/** Reads numbers for as long as they come. It stops before one that is no byte. */
function readNumbers(dump: DumpScanner): void {
  for (dump.skipBlanks(); ; dump.skipBlanks()) {
    const start = dump.at;
    const value = Number(dump.match(number) || Number.NaN);
    // Java and Int8Array print the upper half of the bytes as negative numbers.
    if (!(value >= -128 && value < 256)) {
      dump.at = start;
      return;
    }
    dump.writer.byte(value & 255);
    dump.skipBlanks();
    dump.accept(',');
  }
}

function readMembers(dump: DumpScanner, statedSize?: string): void {
  readNumbers(dump);
  dump.refuseEllipsis(nodeAdvice);
  if (/[\d-]/.test(dump.next)) dump.failDump('this is not a byte from 0 to 255');
  dump.checkSize(statedSize);
}

/** Bytes as numbers in a list that names its type, such as `Uint8Array(3) [161, 1, 38]`. */
export function readTypedList(dump: DumpScanner): boolean {
  for (const [opener, closer] of typedLists) {
    const match = dump.capture(opener);
    if (!match) continue;
    readMembers(dump, match.at(1));
    // Chromium's console lists the properties of the array after its elements.
    dump.match(/buffer: ArrayBuffer\(\d+\)[^\]]*/y);
    dump.close(closer);
    return true;
  }
  const declaration = dump.capture(cArray);
  if (!declaration) return false;
  readMembers(dump, declaration[1]);
  const length = dump.capture(/\};\s*unsigned int \w+ = (\d+)/y);
  dump.checkSize(length?.[1]);
  dump.close(length ? '' : '}');
  return true;
}

/** What `JSON.stringify` makes of a `Uint8Array`: `{"0":161,"1":1,"2":38}`. */
export function readIndexedObject(dump: DumpScanner): boolean {
  if (!dump.accept('{')) return false;
  do {
    const [, index, value] = dump.capture(/\s*"(\d+)":\s*(\d+)\s*/y) ?? [];
    if (index !== `${dump.size}` || Number(value) > 255) return false;
    dump.writer.byte(Number(value));
  } while (dump.accept(','));
  dump.close('}');
  return true;
}

/** Bytes as bare numbers, in brackets or not. A list with anything else in it is no dump. */
export function readPlainList(dump: DumpScanner): boolean {
  const opener = dump.match(/[[{]/y);
  const start = dump.at;
  readNumbers(dump);
  if (!dump.size) return false;
  if (opener || dump.size > 1) dump.refuseEllipsis('print all of it');
  const numbers = dump.text.slice(start, Math.min(dump.at, start + sampleLength)).replace(/#.*|\/\/.*/g, '');
  // With 0x on every number, the list is plain hex.
  if (!/(?:^|[\s,])(?!0x)[\d-]/i.test(numbers)) return false;
  if (opener) {
    if (dump.next && dump.next !== (opener === '[' ? ']' : '}')) return false;
    if (dump.match(/[\]}]\s*[^\s;,]/y)) return false;
    dump.close(opener === '[' ? ']' : '}');
    return true;
  }
  if (dump.next || dump.size < 2) return false;
  if (numbers.includes(',')) return !/0x/i.test(numbers) || !/\d\s+\d/.test(numbers);
  // With blanks alone between them, numbers could be hex, or hex that lacks a digit.
  const cannotBeHex = !/x/i.test(numbers) && /\b(?:\d|\d{3})[ \t]|[ \t](?:\d|\d{3})\b/.test(numbers);
  return cannotBeHex && isWellFormed(dump.writer.output.subarray(0, dump.size));
}
