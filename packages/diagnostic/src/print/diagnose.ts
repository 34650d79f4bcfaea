import { checkOptions, LimitError } from '@cborkit/core';
import { checkWellFormed } from '@cborkit/raw';
import { bytesOf } from '../input/bytes.js';
import { defaultMaxLength, isCount, onOrOff } from '../options.js';
import { Walk, type WalkOptions, walkRules } from '../walk.js';
import { Printer } from './printer.js';

export interface DiagnoseOptions extends WalkOptions {
  /** Accepts a sequence, and starts each item on a new line instead of after a comma. */
  lines?: boolean;
  /** Spaces for each level, up to 16. Default: 0, which prints one line. */
  indent?: number;
  /** Marks every encoding that is not the preferred one, so that the text parses to the same bytes. */
  indicators?: boolean;
  /** Escapes all that is not ASCII (the default), or only controls and invisible characters. */
  ascii?: boolean;
  /** The longest result, in UTF-16 units. Default: 64 million for `diagnose`, none for `diagnoseChunks`. */
  maxLength?: number;
  /** Comments to print before items, by the offset at which each item starts. */
  comments?: ReadonlyMap<number, string>;
}

/**
 * CBOR as diagnostic notation.
 *
 * @param bytes One well-formed item, or with `sequence` any number of them.
 * @param options The layout, and what is shown of the encoding.
 * @example
 * diagnose(Uint8Array.of(0xa1, 0x01, 0x26)); // '{1: -7}'
 */
export function diagnose(bytes: Uint8Array | ArrayBuffer, options: DiagnoseOptions = {}): string {
  let text = '';
  for (const chunk of print(bytes, options, defaultMaxLength)) text += chunk;
  return text;
}

/** What `diagnose` returns, in pieces, so that a long text need not be held whole. */
export const diagnoseChunks = (
  bytes: Uint8Array | ArrayBuffer,
  options: DiagnoseOptions = {},
): Generator<string, void> => print(bytes, options, Infinity);

function* print(bytes: unknown, given: DiagnoseOptions, usualLimit: number): Generator<string, void> {
  const options = checkOptions('diagnose', given, {
    ...walkRules,
    lines: onOrOff,
    indent: (value) => isCount(value) && (value as number) <= 16,
    indicators: onOrOff,
    ascii: onOrOff,
    maxLength: isCount,
    comments: (value) => typeof (value as DiagnoseOptions['comments'])?.get === 'function',
  });
  const { indent = 0, indicators = false, ascii = true, maxLength = usualLimit, comments } = options;
  const input = bytesOf(bytes);
  const walk = new Walk(input, options);
  if (!options.sequence && !options.lines) checkWellFormed(input, walk.limits);
  let length = 0;
  for (const chunk of new Printer(walk, {
    indent,
    indicators,
    ascii,
    comments,
    hasLines: !!options.lines,
  }).chunks()) {
    length += chunk.length;
    if (length > maxLength) {
      throw new LimitError(`the notation is over maxLength (${maxLength})`, { code: 'max-length' });
    }
    yield chunk;
  }
}
