import { lstatSync } from 'node:fs';
import { CborError, decode } from '@cborkit/core';
import { readDump, readInput } from '@cborkit/diagnostic';
import { attempt } from '../failure.js';
import type { Flags } from '../flags.js';
import { faultIn } from './digits.js';

/** An input: a file, or stdin for `-`, or data that was given in place of a file's name. */
export type Operand = { path: string } | { text: string };

const hasExtension = /\.[a-z][a-z\d]*$/i;

/** Whether a word names no file, and does not look as if it was meant to. */
function cannotBeFile(word: string): boolean {
  if (word === '-' || hasExtension.test(word)) return false;
  try {
    lstatSync(word);
    return false;
  } catch (error) {
    return ['ENOENT', 'ENAMETOOLONG'].includes(`${(error as NodeJS.ErrnoException).code}`);
  }
}

const isDump = (text: string) => attempt(() => readDump(text)) !== undefined;

const isWholeDump = (text: string) => 'bytes' in (attempt(() => readDump(text)) ?? {});

/**
 * Whether a text that names no file is meant as CBOR. Nearly any word is base64 of something, so a mistyped
 * file name would pass for it: base64 has to be a valid item, or be padded, or be named with --from.
 */
export function isPastedCbor(text: string, from: Flags['from']): boolean {
  if (from === 'binary' || from === 'json' || !text.trim()) return false;
  if (from !== 'auto' || isDump(text)) return true;
  const input = attempt(() => readInput(text));
  if (input instanceof CborError) {
    const isSlip = input.code === 'bad-hex' && (text.length > 5 || /^[\da-f]+$/i.test(text));
    return isSlip || input.code === 'ambiguous-input' || text.endsWith('=');
  }
  if (input.format === 'hex' || text.endsWith('=')) return true;
  // No name is this long without a slash, and a long sequence is not well formed by chance.
  if (text.length > 15 && !faultIn(input.bytes)) return true;
  if (text.length > 64 && !text.includes('/')) return true;
  return !(attempt(() => decode(input.bytes)) instanceof CborError);
}

function operandsOf(words: string[], isData: (word: string) => boolean): Operand[] {
  if (!words.length) return [{ path: '-' }];
  return words.map((word) => (cannotBeFile(word) && isData(word) ? { text: word } : { path: word }));
}

/** The inputs of a command that reads CBOR. */
export function cborOperands(words: string[], { from }: Flags): Operand[] {
  // The shell cuts what is pasted without quotes into words.
  const text = words.join(' ');
  const mayBeCut = words.length > 1 && (from === 'auto' || from === 'hex') && words.every(cannotBeFile);
  if (
    mayBeCut &&
    ((isDump(text) && !words.every(isWholeDump)) || words.every((word) => /^(?:0x)?[\da-f]+,?$/i.test(word)))
  )
    return [{ text }];
  return operandsOf(words, (word) => isPastedCbor(word, from));
}

/** The inputs of a command that reads JSON or notation. */
export const textOperands = (words: string[]): Operand[] =>
  operandsOf(words, (word) => /^\s*(?:[[{"]|<<|\w*['(]).*[\]}"')>]\s*$/s.test(word));
