import { CborError, MalformedError, TruncatedError } from '@cborkit/core';
import {
  type Ambiguity,
  decodeText,
  looksLikeText,
  parseDiagnostic,
  readDump,
  readInput,
} from '@cborkit/diagnostic';
import { jsonToCbor } from '@cborkit/json';
import { isWellFormed } from '@cborkit/raw';
import type { Format } from '../state.js';
import { attempt } from './attempt.js';

type Source = string | Uint8Array;

export interface Reading {
  bytes: Uint8Array;
  /** The format that was used, then any others that fit. */
  formats: Format[];
}

function readAs(source: Source, format: Format): Reading {
  if (format === 'json') return { bytes: jsonToCbor(source), formats: [format] };
  if (format === 'dump') {
    const dump = readDump(source);
    if (!dump) throw new MalformedError('this is no dump or list of bytes', { code: 'bad-dump' });
    return { bytes: dump.bytes, formats: [format] };
  }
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

const tryAs = (source: Source, format: Format) => attempt(() => readAs(source, format));

/** The CBOR that a source stands for. */
export function readSource(source: Source, format: Format): Reading {
  if (format !== 'auto' || (typeof source !== 'string' && !looksLikeText(source)))
    return readAs(source, format);
  const dump = attempt(() => readDump(source));
  if (!dump) return readUndumped(source);
  const other = attempt(() => readUndumped(source));
  const isNotation = !(other instanceof CborError) && ['json', 'diagnostic'].includes(other.formats[0]);
  if (dump instanceof CborError) {
    // While a list is being typed, it is unfinished notation rather than a dump that was cut.
    const isUnfinished = other instanceof TruncatedError && /^\s*[[{]/.test(decodeText(source));
    if (isUnfinished) throw other;
    if (other instanceof CborError || !isWellFormed(other.bytes)) throw dump;
    return other;
  }
  if (!isNotation || dump.form === 'hex-dump') return { bytes: dump.bytes, formats: ['dump'] };
  // A list of numbers is JSON first. It is offered as bytes too, when those make an item.
  return isWellFormed(dump.bytes) ? { ...other, formats: [...other.formats, 'dump'] } : other;
}

function readUndumped(source: Source): Reading {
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
