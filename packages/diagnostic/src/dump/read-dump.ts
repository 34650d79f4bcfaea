import { decodeText } from '../input/text.js';
import { DumpScanner } from './dump-scanner.js';
import { readBareEscapes, readEscapedString } from './escaped-string.js';
import { readExplained } from './explained.js';
import { readNodeBuffer } from './node-buffer.js';
import { readIndexedObject, readPlainList, readTypedList } from './number-list.js';
import { readOffsetDump } from './offset-dump.js';

export interface Dump {
  /** What printed the bytes. A `'list'` or an `'object'` of numbers could be JSON instead. */
  form: 'buffer' | 'typed-list' | 'list' | 'object' | 'string' | 'hex-dump' | 'explain';
  bytes: Uint8Array;
}

/** Each reader says whether the text has its form, and throws if it does but is damaged. */
const readers: [Dump['form'], (dump: DumpScanner) => boolean][] = [
  ['buffer', readNodeBuffer],
  ['typed-list', readTypedList],
  ['string', readEscapedString],
  ['string', readBareEscapes],
  ['explain', readExplained],
  ['hex-dump', readOffsetDump],
  ['object', readIndexedObject],
  ['list', readPlainList],
];

/**
 * Reads bytes as a console, a debugger or a dump tool prints them. A dump that was cut short is an error.
 *
 * @param input The pasted text, or a file of it in UTF-8 or UTF-16.
 * @returns `undefined` if the text is no dump; it may then be plain hex or base64, for `readInput`.
 * @example
 * readDump('<Buffer a1 01 26>')?.bytes; // Uint8Array [0xa1, 0x01, 0x26]
 */
export function readDump(input: string | Uint8Array | ArrayBuffer): Dump | undefined {
  const text = decodeText(input);
  const start = text.length - text.trimStart().length;
  for (const [form, read] of readers) {
    const dump = new DumpScanner(text);
    dump.at = start;
    if (read(dump)) return { form, bytes: dump.writer.output.slice(0, dump.size) };
  }
  return undefined;
}
