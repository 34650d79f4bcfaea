import { CborError } from '@cborkit/core';
import { type ExplainOptions, explainLines } from '@cborkit/diagnostic';
import { PushDecoder } from '@cborkit/stream';
import { hasPolicy, loadCodec } from '../codec.js';
import type { Flags } from '../flags.js';
import { readCbor } from '../input/cbor.js';
import { cborOperands } from '../input/operands.js';
import { eachSource } from '../input/source.js';
import { convertItems, exactBytes } from '../items.js';
import { inBatches } from '../output/batches.js';
import type { Output } from '../output/output.js';
import type { Piece } from '../output/pieces.js';

const offsetWidth = 6;
const maxUnreadLines = 4;

/** The lines for the item that starts at `origin`, with a mark where `error` arose in it. */
function* linesOf(
  bytes: Uint8Array,
  origin: number,
  options: ExplainOptions,
  error?: CborError,
): Iterable<Piece> {
  let unreadLines = 0;
  for (const { text, offset, length, depth, role } of explainLines(bytes, options)) {
    const margin = `${origin + offset}`.padStart(offsetWidth);
    const line = text.slice(text.indexOf(' |'));
    if (role === 'unread' && ++unreadLines > maxUnreadLines) return yield `${margin} | ...\n`;
    // What follows a whole item is the start of the next, and no fault of this one.
    if (role === 'fault' && !depth && offset && origin + offset > (error?.offset ?? Infinity)) return;
    const noteStart = line.search(role === 'fault' ? /<--/ : /#|$/);
    const note = line.slice(noteStart);
    const plain = margin + line.slice(0, noteStart);
    if (role === 'fault') yield { plain, styled: note.replace(/ at offset \d+/, ''), style: 'error' };
    else yield { plain, styled: note, style: 'faint' };
    yield '\n';
    if (role === 'head' && length && error?.offset === origin + offset && error.code !== 'truncated') {
      yield { plain: `${margin} | `, styled: `^-- ${error.code}`, style: 'error' };
      yield '\n';
    }
  }
}

/** The same for sound items, without colour. Fast, because lines are not taken apart, and leave in batches. */
function* plainLines(bytes: Uint8Array, origin: number, options: ExplainOptions): Iterable<Piece> {
  const ownWidth = `${bytes.length}`.length;
  let lines = '';
  for (const { text, offset } of explainLines(bytes, options)) {
    lines += `${`${origin + offset}`.padStart(offsetWidth)}${text.slice(ownWidth)}\n`;
    if (lines.length < 16_384) continue;
    yield lines;
    lines = '';
  }
  yield lines;
}

export async function explain(files: string[], flags: Flags, output: Output): Promise<void> {
  const codec = await loadCodec(flags, { strict: true });
  const options = { embedded: flags.embedded, maxDepth: codec.config.maxDepth };
  const print = output.isTerminal ? linesOf : plainLines;
  const render = inBatches(
    (items, origin) => print(items, origin, { ...options, sequence: true }),
    options.maxDepth,
  );
  await eachSource(cborOperands(files, flags), flags, async (source) => {
    const { chunks } = await readCbor(source, flags);
    const items = new PushDecoder(exactBytes(codec, hasPolicy(flags)));
    try {
      return await convertItems(chunks, items, output, render);
    } catch (error) {
      const rest = items.buffered();
      if (error instanceof CborError && rest.length)
        await output.write(linesOf(rest, items.consumed, options, error));
      throw error;
    }
  });
}
