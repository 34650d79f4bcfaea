import type { DumpScanner } from './dump-scanner.js';

/** The annotated hex view that `explain` writes. */
export function readExplained(dump: DumpScanner): boolean {
  const margin = /(\d+) \|[ \t\u00a0]*/y;
  let line = dump.capture(margin);
  if (!line) return false;
  for (; line; line = dump.capture(margin)) {
    // This line marks the item above it, and has no bytes.
    if (!dump.sees('^--')) {
      dump.refuseEllipsis('the rest was not shown');
      if (Number(line[1]) !== dump.size) dump.failCut(`offset ${dump.size} should come next`);
      const digits = dump.match(/[\da-f \t\u00a0]{0,1000}/iy).replace(/\s/g, '');
      if (digits.length % 2) dump.failCut('a hex digit is missing');
      dump.addHex(digits);
    }
    dump.match(/(?:#|<--|\^--)[^\r\n]*/y);
    dump.match(/\s*/y);
  }
  // The command's own error follows the view of broken input.
  dump.match(/cborkit: [^\r\n]*/y);
  dump.close('');
  return true;
}
