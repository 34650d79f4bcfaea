import { CborError, compareBytes, LimitError } from '@cborkit/core';
import { attempt } from '../input/reading.js';
import { readDumpLine } from './dump-line.js';
import { DumpScanner } from './dump-scanner.js';

// A few characters can claim any number of repeated lines.
const mostRepeatedBytes = 1 << 18;

/** The starts that tell a dump from hex in groups. The first offset need not be zero to be known as one. */
const firstLines = [
  /(?:0x)?[\da-f]{4,16}:[ \t\u00a0]+[\da-f]{2}/iy,
  /0{4,16}(?: -|[ \t\u00a0]{2}|\t)\s*[\da-f]{2}[ \u00a0][\da-f]{2}\s/iy,
  /0{6,16}[ \t\u00a0]+[\da-f]{2}(?:\s|$)/iy,
  /0{7}[ \t\u00a0]+[\da-f]{2}/iy,
  /[\da-f]{8} {2}[\da-f]{2} [^|\r\n]{0,80}\|/iy,
];

/** The output of xxd, hexdump, od, openssl, tcpdump and Wireshark. */
export function readOffsetDump(dump: DumpScanner): boolean {
  const start = dump.at;
  if (!firstLines.some((pattern) => dump.match(pattern))) return false;
  dump.at = start;
  // Both od and hexdump write seven digits, but od counts in octal unless it is told otherwise.
  const radixes = /^0{7}\s/.test(dump.text.slice(start, start + 8)) ? [16, 8, 10] : [];
  if (!radixes.length) {
    readLines(dump, 16, false);
    return true;
  }
  const readings = radixes.map((radix) => {
    const trial = new DumpScanner(dump.text);
    trial.at = start;
    return attempt(() => readLines(trial, radix, true));
  });
  const [bytes, ...rivals] = readings.filter((it): it is Uint8Array => !(it instanceof CborError));
  // The right radix gets furthest.
  if (!bytes) throw (readings as CborError[]).sort((a, b) => Number(b.offset) - Number(a.offset))[0];
  if (rivals.some((rival) => compareBytes(rival, bytes))) {
    dump.failDump('the offsets could be octal or hex; make the dump with -v, so that it has no *');
  }
  dump.writer.raw(bytes);
  return true;
}

/** In the style of od, groups of four digits are little-endian words, and a last line gives the length. */
function readLines(dump: DumpScanner, radix: number, isOdStyle: boolean): Uint8Array {
  const { writer } = dump;
  let previous = '';
  let isRepeated = false;
  let repeatedBytes = 0;
  let hasEnded = false;
  let isWords = false;
  for (; dump.next; dump.match(/\s*/y)) {
    const start = dump.at;
    dump.refuseEllipsis('paste all of it');
    if (hasEnded) dump.failDump('text follows the dump');
    if (dump.accept('*')) {
      isRepeated = true;
      continue;
    }
    const { offset: written, groups } = readDumpLine(dump);
    const offset =
      radix === 16 || Math.max(...[...written].map(Number)) < radix ? Number.parseInt(written, radix) : -1;
    if (isRepeated) {
      repeatedBytes += Math.max(0, offset - dump.size);
      if (repeatedBytes > mostRepeatedBytes) {
        dump.fail(
          'max-length',
          'the dump repeats too many lines; make it with no *, as -v does',
          start,
          LimitError,
        );
      }
      while (previous && dump.size < offset) dump.addHex(previous);
      isRepeated = false;
    }
    hasEnded = !groups.length;
    const isPadded = hasEnded && isWords && offset === dump.size - 1 && !writer.output[offset];
    if (isPadded) writer.offset--;
    if (offset !== dump.size) dump.failCut(`bytes are missing or repeated before offset ${written}`, start);
    if (isOdStyle && groups.some(({ length }) => length > 4)) {
      dump.failDump('these groups are octal or wide words; make the dump with od -tx1 or hexdump -C', start);
    }
    isWords = isOdStyle && groups.at(0)?.length === 4;
    previous = groups.map((group) => (isWords ? group.slice(2) + group.slice(0, 2) : group)).join('');
    dump.addHex(previous);
  }
  if (isRepeated || (isOdStyle && !hasEnded)) dump.failCut('its last line, with the length, is missing');
  return writer.output.subarray(0, dump.size);
}
