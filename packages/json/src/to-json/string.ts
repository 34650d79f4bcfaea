import type { Reader, Writer } from '@cborkit/core';
import { copyPlainRun } from '../plain-run.js';
import { printAscii } from './number.js';

const utf8 = /* @__PURE__ */ new TextEncoder();
const escapes: string[] = [];

/** Prints any string, quoted and escaped. */
export function printString(text: string, out: Writer): void {
  const quoted = JSON.stringify(text);
  out.reserve(quoted.length * 3);
  out.offset += utf8.encodeInto(quoted, out.output.subarray(out.offset)).written;
}

/** Prints the text string at the reader. Fast because a definite, valid one is copied as bytes. */
export function copyText(reader: Reader, out: Writer): void {
  const { input, view, config, offset: itemStart } = reader;
  const outStart = out.offset;
  const length = config.read.checkText ? -1 : reader.head();
  if (length >= 0 && length <= config.maxStringSize) {
    let at = reader.take(length);
    const end = at + length;
    out.reserve(length + 6);
    out.output[out.offset++] = 0x22;
    for (;;) {
      at = copyPlainRun(view, at, end, out);
      if (at === end) {
        out.output[out.offset++] = 0x22;
        return;
      }
      const byte = input[at++];
      if (byte > 0x7f) break;
      escapes[byte] ??= JSON.stringify(String.fromCharCode(byte)).slice(1, -1);
      out.reserve(end - at + 11);
      printAscii(escapes[byte], out);
    }
  }
  reader.offset = itemStart;
  out.offset = outStart;
  printString(reader.text(), out);
}
