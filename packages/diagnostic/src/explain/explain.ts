import { LimitError } from '@cborkit/core';
import { toHex } from '@cborkit/core/kit';
import { bytesOf } from '../input/bytes.js';
import { defaultMaxLength } from '../options.js';
import { type Annotation, annotate, type ExplainOptions } from './annotate.js';

const hexColumn = 40;
// Deeper lines stay here, so that output grows with the input alone.
const deepestIndent = 32;

/** The annotated hex view, a line at a time, with no line ends. Each line comes with its annotation. */
export function* explainLines(
  bytes: Uint8Array | ArrayBuffer,
  options?: ExplainOptions,
): Generator<Annotation & { text: string }, void> {
  const input = bytesOf(bytes);
  const offsetWidth = String(input.length).length;
  // Fast, because the longest views are mostly lines for a single byte, of which there are few different ones.
  const known = new Map<number, { description: string; body: string }>();
  for (const annotation of annotate(input, options)) {
    const { offset, length, depth, role, description } = annotation;
    const key = length === 1 && role === 'head' ? Math.min(depth, deepestIndent) * 256 + input[offset] : -1;
    let line = known.get(key);
    if (key < 0 || line?.description !== description) {
      line = { description, body: bodyOf(input, annotation) };
      if (key >= 0) known.set(key, line);
    }
    const withText = annotation as Annotation & { text: string };
    withText.text = `${offset}`.padStart(offsetWidth) + line.body;
    yield withText;
  }
}

/** A line without its offset. */
function bodyOf(input: Uint8Array, { offset, length, depth, role, description }: Annotation): string {
  const digits = toHex(input.subarray(offset, offset + length));
  const hex = role === 'head' && length > 1 ? `${digits.slice(0, 2)} ${digits.slice(2)}` : digits;
  const left = '  '.repeat(Math.min(depth, deepestIndent)) + hex;
  if (role === 'fault') return ` | ${left}${hex && ' '}<-- ${description}`;
  // Joining gives one flat string, which is copied sooner than its parts would be.
  return (description ? [' |', left.padEnd(hexColumn), '#', description] : [' |', left]).join(' ');
}

/**
 * The annotated hex view. On broken input it shows what was readable, and points at the fault.
 *
 * @param bytes Any bytes.
 * @param options Whether they are a sequence, and whether to open CBOR in byte strings.
 * @example
 * explain(Uint8Array.of(0x20)); // '0 | 20    # integer -1', with a wider gap
 */
export function explain(bytes: Uint8Array | ArrayBuffer, options?: ExplainOptions): string {
  let view = '';
  let lines: string[] = [];
  for (const { text } of explainLines(bytes, options)) {
    // Joined in batches: a line built by concatenation weighs several times its text.
    if (lines.length === 1024) {
      view += `${lines.join('\n')}\n`;
      lines = [];
    }
    lines.push(text);
    if (view.length > defaultMaxLength) {
      throw new LimitError('the view is too long for one string (use explainLines)', { code: 'max-length' });
    }
  }
  return view + lines.join('\n');
}
