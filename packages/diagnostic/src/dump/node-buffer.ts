import type { DumpScanner } from './dump-scanner.js';

export const nodeAdvice = "print Buffer.from(bytes).toString('hex') instead";

/** `<Buffer a1 01 26>`, or an `ArrayBuffer` as Node prints it. */
export function readNodeBuffer(dump: DumpScanner): boolean {
  const opener = dump.match(/<Buffer\b|(?:Shared)?ArrayBuffer \{\s*\[Uint8Contents\]: </y);
  if (!opener) return false;
  for (let pair = dump.match(/\s*[\da-f]{2}\b/iy); pair; pair = dump.match(/\s*[\da-f]{2}\b/iy)) {
    dump.addHex(pair.trim());
  }
  dump.skipBlanks();
  dump.refuseEllipsis(nodeAdvice);
  if (opener === '<Buffer') dump.close('>');
  else {
    dump.checkSize(dump.capture(/>,\s*\[?byteLength\]?: (\d+)/y)?.[1]);
    dump.close('}');
  }
  return true;
}
