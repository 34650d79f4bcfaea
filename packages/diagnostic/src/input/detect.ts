import { CborError, checkOptions, InvalidError, MalformedError } from '@cborkit/core';
import { isWellFormed, Tokenizer } from '@cborkit/raw';
import { bytesOf } from './bytes.js';
import { readBase64, readHex } from './pasted.js';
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
 * A string is never taken as binary.
 */
export function readInput(
  input: string | Uint8Array | ArrayBuffer,
  options: { format?: InputFormat | 'auto' } = {},
): Input {
  const isPasted = typeof input === 'string';
  checkOptions('readInput', options, { format: ['auto', 'hex', 'base64', ...(isPasted ? [] : ['binary'])] });
  const { format = 'auto' } = options;
  if (format === 'hex') return { format, bytes: readHex(decodeText(input)) };
  if (format === 'base64') return { format, bytes: readBase64(decodeText(input)) };
  if (isPasted) return choose(textReadings(input));
  const bytes = bytesOf(input, 'a string or a Uint8Array');
  const text = format === 'auto' && looksLikeText(bytes) ? attempt(() => decodeText(bytes)) : undefined;
  return typeof text === 'string' && bytes.length ? chooseForFile(bytes, text) : { format: 'binary', bytes };
}

const broken = 0;
const sequence = 1;
const oneItem = 2;

interface Reading extends Input {
  /** How well the bytes do as CBOR. */
  fit: number;
}

function attempt<Result>(action: () => Result): Result | CborError {
  try {
    return action();
  } catch (error) {
    if (error instanceof CborError) return error;
    throw error;
  }
}

function readingOf(format: InputFormat, bytes: Uint8Array): Reading {
  if (isWellFormed(bytes)) return { format, bytes, fit: oneItem };
  const tokens = new Tokenizer(bytes);
  const fault = attempt(() => {
    while (tokens.skip());
  });
  return { format, bytes, fit: fault ? broken : sequence };
}

/** The readings of a text that deserve a look, or why there are none. */
function textReadings(text: string): Reading[] | CborError {
  const hex = attempt(() => readingOf('hex', readHex(text)));
  const base64 = attempt(() => readingOf('base64', readBase64(text)));
  if (!(hex instanceof CborError)) {
    // Any hex is made of base64 digits too. Base64 is not written with 0x or in groups on a line, though.
    const isPlainlyHex = !hex.bytes.length || /^\s*0x|\w[ \t-]+\w/i.test(text);
    if (isPlainlyHex || base64 instanceof CborError) return [hex];
    return base64.fit === broken || base64.fit < hex.fit ? [hex] : [hex, base64];
  }
  // Hex with a slip in it often passes for base64, which then has to prove itself.
  const resemblesHex =
    /^\s*(?:0x[\da-f]{2}|[\da-f]{2}[ \t][\da-f]{2}|[\da-f]{12})/i.test(text) || !/[^\da-f\s]/i.test(text);
  if (!(base64 instanceof CborError)) return resemblesHex && base64.fit < oneItem ? hex : [base64];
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
    if (readings instanceof CborError) return choose([binary]);
    const rivals = readings.filter((it) => it.bytes.length && (it.format === 'hex' || it.fit !== broken));
    return choose([...rivals, binary]);
  }
  // Most text is by chance a sequence of small integers and strings, so that alone decides nothing.
  if (binary.fit === broken) return choose(readings);
  if (readings instanceof CborError) {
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
