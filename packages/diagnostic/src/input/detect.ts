import { CborError, checkOptions, InvalidError, MalformedError } from '@cborkit/core';
import { fromUtf8 } from '@cborkit/core/kit';
import { Tokenizer } from '@cborkit/raw';
import { indefinite } from '../walk.js';
import { bytesOf } from './bytes.js';
import { readBase64, readHex } from './pasted.js';
import { attempt, broken, fitOf, oneItem, sequence } from './reading.js';
import { decodeText, looksLikeText } from './text.js';

/** `'base64'` stands for both alphabets. */
export type InputFormat = 'binary' | 'hex' | 'base64';

export interface Input {
  format: InputFormat;
  bytes: Uint8Array;
}

/** What an `ambiguous-input` error holds: the formats that the input could be in, the likeliest first. */
export interface Ambiguity {
  formats: InputFormat[];
}

/**
 * The CBOR in a file or in pasted text. The bytes need not be well-formed, as long as the format is plain.
 *
 * @param input Pasted text, which is never taken as binary, or a file's bytes.
 * @param options The `format`, if it is not to be detected.
 * @example
 * readInput('0xA1, 0x01, 0x26'); // { format: 'hex', bytes: Uint8Array [0xa1, 0x01, 0x26] }
 */
export function readInput(
  input: string | Uint8Array | ArrayBuffer,
  options: { format?: InputFormat | 'auto' } = {},
): Input {
  const isPasted = typeof input === 'string';
  const formats = ['auto', 'hex', 'base64', ...(isPasted ? [] : ['binary'])];
  const { format = 'auto' } = checkOptions('readInput', options, { format: formats });
  if (format === 'hex') return { format, bytes: readHex(decodeText(input)) };
  if (format === 'base64') return { format, bytes: readBase64(decodeText(input)) };
  if (isPasted) return choose(textReadings(input));
  const bytes = bytesOf(input, 'a string or a Uint8Array');
  const text = format === 'auto' && looksLikeText(bytes) ? attempt(() => decodeText(bytes)) : undefined;
  return typeof text === 'string' && bytes.length ? chooseForFile(bytes, text) : { format: 'binary', bytes };
}

interface Reading extends Input {
  fit: number;
}

const readingOf = (format: InputFormat, bytes: Uint8Array): Reading => ({ format, bytes, fit: fitOf(bytes) });

/** Hex that starts with a map reads in base64 as a text string, which can have the right length by chance. */
function isGarbledText({ bytes, fit }: Reading): boolean {
  const token = new Tokenizer(bytes);
  return (
    fit === oneItem &&
    token.next() === 'text' &&
    token.info !== indefinite &&
    fromUtf8(bytes.subarray(token.headEnd)) === undefined
  );
}

/** Whether a short text is hex but for a slip or two: a digit in six at most, or a single one. */
function isNearlyHex(text: string, base64: Reading | CborError): boolean {
  const digits = text.length < 4096 ? text.replace(/\s/g, '') : '';
  const slips = digits.replace(/[\da-f]/gi, '').length;
  if (digits.length < 4 || slips > Math.max(1, digits.length / 6) || !/\d/.test(digits)) return false;
  if (base64 instanceof CborError || base64.fit !== sequence) return true;
  // Against a sequence in base64, the hex has to prove itself.
  const mended = attempt(() => readHex(digits.replace(/[^\da-f]/gi, '0')));
  return !(mended instanceof CborError) && fitOf(mended) === oneItem;
}

/** The readings of a text that deserve a look, or why there are none. */
function textReadings(text: string): Reading[] | CborError {
  const hex = attempt(() => readingOf('hex', readHex(text)));
  const base64 = attempt(() => readingOf('base64', readBase64(text)));
  if (!(hex instanceof CborError)) {
    // Any hex is made of base64 digits too. Base64 is not written with 0x or in groups on a line, though.
    const isPlainlyHex = !hex.bytes.length || /^\s*0x|\w[ \t-]+\w/i.test(text);
    if (isPlainlyHex || base64 instanceof CborError) return [hex];
    const isWorse =
      base64.fit === broken || base64.fit < hex.fit || (hex.fit === oneItem && isGarbledText(base64));
    // Base64 this long has a capital, or a letter beyond f.
    const isUnlikely = hex.fit !== broken && /^\s*[\da-f]{16,}\s*$/.test(text);
    return isWorse || isUnlikely ? [hex] : [hex, base64];
  }
  // Hex with a slip in it often passes for base64, which then has to prove itself.
  const resemblesHex =
    /^\s*(?:0x[\da-f]{2}|[\da-f]{2}[ \t][\da-f]{2}|[\da-f]{12})/i.test(text) ||
    !/[^\da-f\s]/i.test(text) ||
    isNearlyHex(text, base64);
  if (!(base64 instanceof CborError)) {
    return resemblesHex && (base64.fit < oneItem || isGarbledText(base64)) ? hex : [base64];
  }
  if (resemblesHex) return hex;
  return new MalformedError(`the input is neither hex (${hex.message}) nor base64 (${base64.message})`, {
    code: 'unknown-format',
  });
}

/** Chooses for a file that is all text, which a little binary CBOR also is. */
function chooseForFile(bytes: Uint8Array, text: string): Input {
  const binary = readingOf('binary', bytes);
  const readings = textReadings(text);
  if (binary.fit === oneItem) {
    if (readings instanceof CborError) {
      // A line of hex that lacks a digit, such as c11, is a text string together with its line end.
      if (!/^[\da-f]{3,}\r?\n$/i.test(text)) return choose([binary]);
      throw ambiguity(`${readings.message}, unless this is a text string in binary CBOR`, ['binary']);
    }
    const rivals = readings.filter((it) => it.bytes.length && (it.format === 'hex' || it.fit !== broken));
    return choose([...rivals, binary]);
  }
  // Most text is by chance a sequence of small integers and strings, so that alone decides nothing.
  if (binary.fit === broken) return choose(readings);
  if (readings instanceof CborError) {
    if (readings.code === 'bad-hex') throw readings;
    throw ambiguity(`${readings.message}; it could be a binary sequence that looks like text`, ['binary']);
  }
  const isDoubtful = readings[0].format === 'base64' && readings[0].fit === broken;
  return choose(isDoubtful ? [...readings, binary] : readings);
}

function choose(readings: Reading[] | CborError): Input {
  if (readings instanceof CborError) throw readings;
  const formats = readings.map(({ format }) => format);
  if (formats.length > 1) throw ambiguity(`the input could be ${formats.join(' or ')}`, formats);
  return { format: formats[0], bytes: readings[0].bytes };
}

const ambiguity = (message: string, formats: InputFormat[]): CborError & Ambiguity =>
  Object.assign(new InvalidError(message, { code: 'ambiguous-input' }), { formats });
