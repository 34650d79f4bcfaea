import type { Config } from '@cborkit/core';
import { diagnoseChunks } from '@cborkit/diagnostic';
import { isStringKind, kindOf } from '@cborkit/raw';
import { Failure } from '../failure.js';
import type { ByteFormat, Flags } from '../flags.js';
import type { Output, Piece } from './output.js';
import { tell } from './terminal.js';

/** Turns one item, or a string's content, into output. */
export type Format = (bytes: Uint8Array) => Iterable<Piece>;

// A multiple of three, so that only the last piece of base64 is padded.
const pieceSize = 49_152;

/** Bytes as they are, or as a line of hex or base64. A terminal never gets them as they are. */
export function byteFormat(flags: Flags, output: Output): Format {
  const format = (flags.to as ByteFormat | undefined) ?? (output.isTerminal ? 'hex' : 'binary');
  if (format === 'binary') {
    if (!output.isTerminal) return (bytes) => [bytes];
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

/** Diagnostic notation, with each item of a sequence on a new line. */
export function notationFormat(flags: Flags, indent: number, { maxDepth }: Config) {
  const { indicators, embedded, ascii = false } = flags;
  const options = { indent, indicators, embedded, ascii, maxDepth };
  let followsString = false;
  return function* (item: Uint8Array): Iterable<string> {
    const isString = isStringKind(kindOf(item));
    // With only a line break between them, two strings would read as one.
    if (isString && followsString) yield ', ';
    followsString = isString;
    yield* diagnoseChunks(item, options);
    yield '\n';
  };
}
