import type { DumpScanner } from './dump-scanner.js';

/** One line of a hex dump: its offset as written, and its groups of digits. */
export interface DumpLine {
  offset: string;
  groups: string[];
}

const longestLine = 300;

/** Whether a text is what a dump prints beside these bytes: printable ones as they are, others as dots. */
function isTextColumn(column: string, digits: string): boolean {
  const found = column.replace(/\s/g, '').replaceAll('·', '.');
  if (found.length > digits.length / 2 + 2) return false;
  let expected = '';
  for (let at = 0; at < digits.length; at += 2) {
    const byte = Number.parseInt(digits.slice(at, at + 2), 16);
    if (byte !== 0x20) expected += byte > 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.';
  }
  return [expected, `|${expected}|`, `>${expected}<`].includes(found);
}

/** Reads a line. The text column may look like hex itself, so it is known by agreeing with the bytes. */
export function readDumpLine(dump: DumpScanner): DumpLine {
  const start = dump.at;
  const [, offset] =
    dump.capture(/(?:0x)?([\da-f]{1,16})\b(?::| -)?/iy) ?? dump.failDump('expected an offset');
  const rest = dump.match(/[^\r\n]*/y).trimEnd();
  if (rest.length > longestLine) dump.failDump('this line is too long for a hex dump', start);
  const groups: string[] = [];
  const group = /(\s+|-)([\da-f]+)(?![^\s-])/iy;
  for (let at = 0; at < rest.length; at = group.lastIndex) {
    const column = rest.slice(at);
    if (groups.length && /^(?:\s\s|\t)/.test(column) && isTextColumn(column, groups.join(''))) break;
    const [, gap = '', digits = ''] = group.exec(rest) ?? [];
    // The only wider gap among the groups is the one that parts a line of single bytes.
    const isInPlace =
      gap.length < 2 || !groups.length || (gap.length + digits.length === 4 && groups.length % 4 === 0);
    if (!digits || digits.length % 2 || !isInPlace) {
      dump.failDump('this line of the dump is cut or changed: its digits and its text do not agree', start);
    }
    groups.push(digits);
  }
  return { offset, groups };
}
