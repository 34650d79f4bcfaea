import { type Config, TruncatedError } from '@cborkit/core';
import { parseDiagnostic } from '@cborkit/diagnostic';
import type { Source } from './source.js';
import { Place, textsOf } from './text.js';

const batchSize = 65_536;

/** The last line break after which no item can go on, as a string does with `+`. It may be inside one. */
function lastBreak(text: string): number {
  for (let at = text.lastIndexOf('\n'); at > 0; at = text.lastIndexOf('\n', at - 1)) {
    if (text[at + 1] === ',') return at + 2;
    // An indented line is inside an item, where a try would be wasted.
    if (/^(?:[[{\d-]|true|false|null)/.test(text.slice(at + 1, at + 6))) return at + 1;
    if (/,\r?\n[^\s\]}+]/.test(text.slice(Math.max(at - 2, 0), at + 2))) return at + 1;
  }
  return 0;
}

/** The CBOR for diagnostic notation. A long sequence is parsed a batch of lines at a time. */
export async function* readNotation(source: Source, { maxDepth }: Config): AsyncGenerator<Uint8Array> {
  const place = new Place();
  const parse = (text: string) => parseDiagnostic(text, { sequence: true, maxDepth });
  let held = '';
  let wanted = batchSize;
  for await (const text of textsOf(source)) {
    held += text;
    if (held.length < wanted) continue;
    const end = lastBreak(held);
    try {
      yield place.parse(held.slice(0, end), parse);
      held = held.slice(end);
    } catch (error) {
      if (!(error instanceof TruncatedError)) throw error;
    }
    // Doubling keeps the cost of a long item linear.
    wanted = Math.max(batchSize, held.length * 2);
  }
  yield place.parse(held, parse);
}
