import type { Config } from '@cborkit/core';
import { diagnoseChunks } from '@cborkit/diagnostic';
import { isStringKind, kindOf } from '@cborkit/raw';
import { Failure } from '../failure.js';
import type { ByteFormat, Flags } from '../flags.js';
import { inBatches } from './batches.js';
import type { Output } from './output.js';
import type { Render } from './pieces.js';
import { tell } from './terminal.js';

/** Turns one item, or a string's content, into output. */
export type Format = Render<Uint8Array>;

// A multiple of three, so that only the last piece of base64 is padded.
const pieceSize = 49_152;

/** Bytes as they are, or as a line of hex or base64. A terminal never gets them as they are. */
export function byteFormat(flags: Flags, output: Output, mayHoldBack = true): Format {
  const format = (flags.to as ByteFormat | undefined) ?? (output.isTerminal ? 'hex' : 'binary');
  if (format === 'binary') {
    if (!output.isTerminal) return mayHoldBack ? inBatches((items) => [items], Infinity) : (bytes) => [bytes];
    throw new Failure(
      'usage',
      'binary is not written to a terminal; redirect it, or use --output or --to hex',
    );
  }
  if (!flags.to && !flags.quiet) tell('showing hex, as this is a terminal; a file or a pipe gets binary');
  return function* ({ buffer, byteOffset, length }) {
    const bytes = Buffer.from(buffer, byteOffset, length);
    for (let at = 0; at < length; at += pieceSize) yield bytes.toString(format, at, at + pieceSize);
    yield '\n';
  };
}

/** The spaces for each level: as asked, or else two for a person and none for a program. */
export const indentFor = (flags: Flags, output: Output): number =>
  flags.indent ?? (output.isTerminal ? 2 : 0);

/** Prints sequences as diagnostic notation, with each item on a new line. */
export function notationPrinter(flags: Flags, indent: number, { maxDepth }: Config) {
  const { indicators, embedded, ascii = false } = flags;
  const options = { indent, indicators, embedded, ascii, maxDepth, lines: true };
  let followsString = false;
  return function* (items: Uint8Array, last = items, comments?: Map<number, string>): Iterable<string> {
    // The library keeps strings apart within one call, and this does so from one call to the next.
    if (followsString && isStringKind(kindOf(items))) yield ', ';
    followsString = isStringKind(kindOf(last));
    yield* diagnoseChunks(items, { ...options, comments });
    yield '\n';
  };
}

export function notationFormat(flags: Flags, indent: number, config: Config): Format {
  const print = notationPrinter(flags, indent, config);
  return inBatches((items, _, last) => print(items, last), config.maxDepth);
}
