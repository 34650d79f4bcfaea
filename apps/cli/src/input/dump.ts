import { CborError, LimitError } from '@cborkit/core';
import { type Dump, readDump } from '@cborkit/diagnostic';
import { isWellFormed } from '@cborkit/raw';
import { attempt } from '../failure.js';
import { tell } from '../output/terminal.js';
import { faultIn } from './digits.js';
import type { Chunks, Source } from './source.js';
import { sampleText } from './text.js';

// A dump is read whole, since only its end shows whether it was cut short.
const largestDump = 64e6;

const formNames: Record<Dump['form'], string> = {
  buffer: 'a printed buffer',
  'typed-list': 'a list of bytes',
  list: 'a list of bytes',
  object: 'a list of bytes',
  string: 'a string of bytes',
  'hex-dump': 'a hex dump',
  explain: 'the output of explain',
};

/** The CBOR in a text input, if the input is bytes as some console or tool prints them. */
export async function dumpIn(
  source: Source,
  isSaidToBeHex: boolean,
  quiet = false,
): Promise<{ format: string; chunks: Chunks } | undefined> {
  let start = await source.peek(1);
  let dump = attempt(() => readDump(sampleText(start)));
  if (dump && !source.hasEnded) {
    start = await source.peek(largestDump);
    if (!source.hasEnded) {
      throw new LimitError('a dump may have 64 MB at most; plain hex may have any length', {
        code: 'max-length',
      });
    }
    dump = attempt(() => readDump(sampleText(start)));
  }
  // A text string in binary CBOR can start as a dump does.
  if (!dump || (dump instanceof CborError && isWellFormed(start) && dump.code !== 'ambiguous-input')) return;
  if (dump instanceof CborError) throw dump;
  const couldBeJson = dump.form === 'list' || dump.form === 'object';
  if (couldBeJson && isSaidToBeHex) return;
  if (couldBeJson && !isWellFormed(dump.bytes) && !quiet) {
    const outcome = faultIn(dump.bytes) ? 'broken CBOR' : 'several items';
    tell(`${source.name} is read as a list of bytes, which gives ${outcome}; if it is JSON, see from-json`);
  }
  return { format: formNames[dump.form], chunks: [dump.bytes] };
}
