import { stripVTControlCharacters } from 'node:util';
import { CborError, InvalidError } from '@cborkit/core';
import { type Ambiguity, type InputFormat, looksLikeText, readDump, readInput } from '@cborkit/diagnostic';
import { isWellFormed } from '@cborkit/raw';
import { attempt } from '../failure.js';
import type { Flags } from '../flags.js';
import { decodeDigits, faultIn, firstLine, isItem, longText, wholeEnd } from './digits.js';
import { dumpIn } from './dump.js';
import { opensAsJson } from './json.js';
import type { Chunks, Source } from './source.js';
import { sampleText, textsOf } from './text.js';

/** The CBOR in an input, and how it was written. */
export async function readCbor(
  source: Source,
  { from, quiet }: Flags,
): Promise<{ format: string; chunks: Chunks }> {
  const named = from === 'base64url' ? 'base64' : (from as InputFormat | 'auto');
  const mayBeDump =
    named === 'auto' ? await startsAsText(source) : named === 'hex' && !(await startsAsHex(source));
  const dump = mayBeDump ? await dumpIn(source, named === 'hex', quiet) : undefined;
  if (dump) return dump;
  const format = named === 'auto' ? await detect(source) : named;
  return { format, chunks: format === 'binary' ? source.read() : decodeDigits(textsOf(source), format) };
}

/** Whether no more bytes could make this the start of a text, whose last character may be cut. */
function isSurelyBinary(start: Uint8Array): boolean {
  if (start.length < 3 && [0, 0xef, 0xfe, 0xff].includes(start[0])) return false;
  return ![0, 1, 2, 3].some(
    (cut) => cut < start.length && looksLikeText(start.subarray(0, start.length - cut)),
  );
}

/** Reads on until it is plain whether the input is text, and for text until its format can be told. */
async function startsAsText(source: Source): Promise<boolean> {
  // Binary is known as early as can be, so that a slow stream shows each item as it comes.
  let start = await source.peek(1);
  while (!source.hasEnded && start.length <= longText) {
    if (isSurelyBinary(start)) return false;
    start = await source.peek(start.length < 4096 ? start.length + 1 : longText + 1);
  }
  return looksLikeText(start);
}

async function startsAsHex(source: Source): Promise<boolean> {
  const text = sampleText(await source.peek(2));
  return fits(text.slice(0, wholeEnd(text, 'hex') || undefined), 'hex');
}

async function detect(source: Source): Promise<InputFormat> {
  const start = await source.peek(1);
  if (!looksLikeText(start)) return binaryUnlessDamaged(start);
  const text = sampleText(start);
  if (hasBase64Lines(text) && !isWellFormed(start)) return 'base64';
  const found = source.hasEnded ? attempt(() => readInput(source.text ?? start).format) : detectLong(text);
  if (!(found instanceof CborError)) return found;
  const { formats = ['binary', 'hex', 'base64'] } = found as Partial<Ambiguity>;
  if (opensAsJson(start))
    found.message = 'this looks like JSON or notation, not CBOR; see from-json and from-diag';
  // For hex with a slip in it, no other format is the remedy.
  else if (found.code !== 'bad-hex')
    found.message += `; say which with ${formats.map((format) => `--from ${format}`).join(' or ')}`;
  throw found;
}

/** Hex, base64 or a dump with a few foreign bytes in it is no text, and often passes for a binary sequence. */
function binaryUnlessDamaged(start: Uint8Array): 'binary' {
  const text = sampleText(start);
  const uncommented = stripVTControlCharacters(text).replace(/#.*/g, '');
  const clean = uncommented.replace(/[^\t\n\r -~]/g, '');
  if (clean.length < uncommented.length * 0.8 || isWellFormed(start)) return 'binary';
  const format = damagedFormat(clean, text.includes('\x1b['));
  if (!format) return 'binary';
  const line = text.slice(0, text.search(/[^\t\n\r -~]/)).split('\n').length;
  throw new InvalidError(
    `this looks like ${format}, but has control characters or is not UTF-8 (see line ${line}); ` +
      'save it as plain UTF-8 text with no colours, or say --from binary',
    { code: 'ambiguous-input' },
  );
}

/** The format of a text from which the foreign bytes were taken, if it has one. */
function damagedFormat(clean: string, hadColours: boolean): string | undefined {
  const dump = attempt(() => readDump(clean));
  if (dump && (hadColours || !(dump instanceof CborError || dump.form === 'list'))) return 'a dump';
  for (const format of ['hex', 'base64'] as const) {
    const isLong = clean.length > 4096;
    const digits = isLong ? clean.slice(0, wholeEnd(clean, format)) : clean;
    const bytes = attempt(() => readInput(digits, { format }).bytes);
    if (bytes instanceof CborError || bytes.length < (format === 'hex' ? 2 : 6)) continue;
    if ((isLong && format === 'hex') || !faultIn(bytes)) return format;
  }
}

const fits = (text: string, format: 'hex' | 'base64') =>
  !(attempt(() => readInput(text, { format })) instanceof CborError);

function hasBase64Lines(text: string): boolean {
  const line = firstLine(text.trimEnd());
  if (line === undefined || !isItem(line, 'base64') || isItem(line, 'hex')) return false;
  return !fits(text.slice(0, wholeEnd(text, 'hex')), 'hex');
}

/** Over so many characters, the alphabet alone tells the format. */
function detectLong(text: string): InputFormat | CborError {
  const digits = text.replace(/^\s*(?:h|b|b64)?['"[{]/, '').replace(/#.*/g, '');
  if (/^[\s\da-fx\\,:-]*$/i.test(digits)) return 'hex';
  if (/^[\s\w+/="-]*$/.test(digits)) return 'base64';
  return new InvalidError('the input starts as text, but as neither hex nor base64', {
    code: 'ambiguous-input',
  });
}
