import type { Reader, Writer } from '@cborkit/core';
import { headSize, seek } from '@cborkit/core/kit';
import { plainWriter } from '../options.js';
import { copyPlainRun } from '../plain-run.js';
import { printAscii } from './number.js';

const escapes = /* @__PURE__ */ Array.from({ length: 0x5d }, (_, unit) =>
  JSON.stringify(String.fromCharCode(unit)).slice(1, -1),
);
// No hook runs while it is in use, so one serves every call.
let scratch: Writer | undefined;

/** Prints a range of bytes, quoted and escaped. If they are not UTF-8, it prints nothing and says so. */
export function printUtf8(view: DataView, at: number, end: number, out: Writer): boolean {
  const start = out.offset;
  out.byte(0x22);
  for (;;) {
    out.reserve(end - at + 4);
    at = copyPlainRun(view, at, end, out);
    if (at === end) {
      out.byte(0x22);
      return true;
    }
    const byte = view.getUint8(at++);
    if (byte > 0x7f) {
      out.offset = start;
      return false;
    }
    printAscii(escapes[byte], out);
  }
}

/** Prints any string. Its escapes, which can be six times as long, never stand on the heap. */
export function printString(text: string, out: Writer): void {
  scratch ??= plainWriter();
  scratch.plainText(text);
  printUtf8(scratch.view, headSize(scratch.output[0]), scratch.offset, out);
  scratch.finish(true);
}

/**
 * Prints the text string at the reader if it is definite and valid, and no hook has to see it. Fast
 * because it is copied as bytes. Otherwise the reader stays where it is.
 */
export function copyText(reader: Reader, out: Writer): boolean {
  const { config, offset } = reader;
  const length = config.read.checkText || config.read.string ? -1 : reader.head();
  const isCopied =
    length >= 0 &&
    length <= config.maxStringSize &&
    printUtf8(reader.view, reader.take(length), reader.offset, out);
  if (!isCopied) seek(reader, offset);
  return isCopied;
}
