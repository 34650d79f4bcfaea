import { CborError, checkOptions, MalformedError, TruncatedError } from '@cborkit/core';
import { checkWellFormed, type Kind } from '@cborkit/raw';
import { bytesOf } from '../input/bytes.js';
import { characterStart } from '../input/text.js';
import { indefinite, nests, Walk, type WalkOptions, walkRules } from '../walk.js';
import { counted, describeContent, describeHead } from './describe.js';

export type ExplainOptions = WalkOptions;

/** What a stretch of the input is. In order, annotations cover every byte once. */
export interface Annotation {
  offset: number;
  /** At most 16. It is 0 only for a fault at the end of the input. */
  length: number;
  /** How many items enclose it. A string encloses its content, and an indefinite item its break. */
  depth: number;
  /** Reading stops at a `'fault'`, and whatever follows is `'unread'`. */
  role: 'head' | 'content' | 'break' | 'fault' | 'unread';
  /** The kind of the item that a head starts or content belongs to; otherwise `'invalid'`. */
  kind: Kind;
  /** For people: the wording may change. */
  description: string;
  /** Set on a fault. */
  error?: CborError;
}

const bytesPerLine = 16;

/** Explains every byte. Broken input does not throw: it ends in a fault. */
export function* annotate(
  bytes: Uint8Array | ArrayBuffer,
  options: ExplainOptions = {},
): Generator<Annotation, void> {
  const checked = checkOptions('explain', options, walkRules);
  const input = bytesOf(bytes);
  const walk = new Walk(input, checked);
  /** Where the bytes not yet explained start, and how deep they stand. */
  let offset = 0;
  let depth = 0;

  const take = (role: Annotation['role'], kind: Kind, end: number, description: string): Annotation => {
    const annotation = { offset, length: end - offset, depth, role, kind, description };
    offset = end;
    return annotation;
  };

  function* content(kind: Kind, end: number): Generator<Annotation, void> {
    depth++;
    while (offset < end) {
      const lineEnd = endOfLine(input, offset, end, kind === 'text');
      yield take('content', kind, lineEnd, describeContent(input.subarray(offset, lineEnd), kind === 'text'));
    }
    depth--;
  }

  try {
    if (!checked.sequence && !input.length) checkWellFormed(input);
    for (let type = walk.next(); type; type = walk.next()) {
      const { token, origin } = walk.layer;
      if (type === 'end' || type === 'embedded-end') {
        if (type === 'end' && token.info === indefinite)
          yield take('break', 'invalid', origin + token.end, 'break');
        depth--;
      } else {
        const description = describeHead(token) + (walk.opensEmbedded ? ', holding CBOR' : '');
        yield take('head', type, origin + token.headEnd, description);
        if (walk.opensEmbedded || token.info === indefinite || nests(type)) depth++;
        else if (token.end > token.headEnd) yield* content(type, origin + token.end);
      }
      if (!depth && !options.sequence && offset < input.length) throw trailingBytes(offset);
    }
  } catch (error) {
    if (!(error instanceof CborError)) throw error;
    let description = error.message;
    const { token } = walk;
    if (error instanceof TruncatedError && (token.type === 'text' || token.type === 'bytes')) {
      const missing = BigInt(token.argument) - BigInt(input.length - token.headEnd);
      yield take('head', token.type, token.headEnd, describeHead(token));
      yield* content(token.type, input.length);
      depth++;
      description = `the input ends ${counted(missing === 1n ? 1 : missing, 'byte')} short of this string`;
    }
    const end = error instanceof TruncatedError ? input.length : offset + 1;
    yield { ...take('fault', 'invalid', end, description), error };
    depth = 0;
    while (offset < input.length) {
      yield take('unread', 'invalid', Math.min(offset + bytesPerLine, input.length), 'not read');
    }
  }
}

const trailingBytes = (offset: number) =>
  new MalformedError(`bytes follow the item (is it a sequence?) at offset ${offset}`, {
    code: 'trailing-bytes',
    offset,
  });

/** Where a line of content ends. Text is cut between characters. */
function endOfLine(input: Uint8Array, start: number, end: number, isText: boolean): number {
  const full = start + bytesPerLine;
  if (full >= end) return end;
  return isText ? characterStart(input, full) : full;
}
