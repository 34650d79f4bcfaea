import { CborError } from '@cborkit/core';
import { type Ambiguity, decodeText, looksLikeText, parseDiagnostic, readInput } from '@cborkit/diagnostic';
import { jsonToCbor } from '@cborkit/json';
import { isWellFormed } from '@cborkit/raw';
import type { Format } from '../state.js';

type Source = string | Uint8Array;

export interface Reading {
  bytes: Uint8Array;
  /** The format that was used, then any others that fit. */
  formats: Format[];
}

function readAs(source: Source, format: Format): Reading {
  if (format === 'json') return { bytes: jsonToCbor(source), formats: [format] };
  if (format === 'diagnostic')
    return { bytes: parseDiagnostic(source, { sequence: true }), formats: [format] };
  const isTyped = format === 'binary' && typeof source === 'string';
  try {
    const input = readInput(isTyped ? new TextEncoder().encode(source) : source, { format });
    return { bytes: input.bytes, formats: [input.format] };
  } catch (error) {
    const { formats } = error as Partial<Ambiguity>;
    if (!formats) throw error;
    return { bytes: readAs(source, formats[0]).bytes, formats };
  }
}

function tryAs(source: Source, format: Format): Reading | CborError {
  try {
    return readAs(source, format);
  } catch (error) {
    if (error instanceof CborError) return error;
    throw error;
  }
}

/** The CBOR that a source stands for. */
export function readSource(source: Source, format: Format): Reading {
  if (format !== 'auto' || (typeof source !== 'string' && !looksLikeText(source)))
    return readAs(source, format);
  const plain = tryAs(source, 'auto');
  const json = tryAs(source, 'json');
  const notation = json instanceof CborError ? tryAs(source, 'diagnostic') : json;
  // A file that only starts as text does is binary.
  if (notation instanceof CborError && !(plain instanceof CborError)) return plain;
  const text = decodeText(source);
  const hasPunctuation = /["'[{(<]/.test(text.slice(0, 4096).replace(/#.*/g, ''));
  if (notation instanceof CborError) throw hasPunctuation ? notation : plain;
  if (plain instanceof CborError) return notation;
  // Words such as `true` pass for base64, and much text passes for a binary sequence.
  if (plain.formats[0] !== 'hex' && !isWellFormed(plain.bytes)) return notation;
  // Hex in groups passes for a sequence of numbers, which nobody writes without commas.
  if (!hasPunctuation && !isWellFormed(notation.bytes) && !text.includes(',')) return plain;
  const [first, second] = hasPunctuation ? [notation, plain] : [plain, notation];
  return { bytes: first.bytes, formats: [...first.formats, ...second.formats] };
}
