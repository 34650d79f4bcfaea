import type { Style } from './terminal.js';

/** Text with a part that a terminal shows in colour. */
interface Styled {
  plain: string;
  styled: string;
  style: Style;
}

export type Piece = string | Uint8Array | Styled;

/** Turns an item into output. `origin` is where the item starts in its input. */
export interface Render<Value> {
  (value: Value, origin: number): Iterable<Piece>;
  /** The output for the items that it has held back. */
  drain?(): Iterable<Piece>;
}

export const nothing: readonly Piece[] = [];

const pieceLength = 65_536;

/** A text and a line end. A long text comes in pieces, since escaping it whole could take six times its size. */
export const lineOf = (text: string): Iterable<Piece> =>
  text.length < pieceLength ? [`${text}\n`] : longLine(text);

function* longLine(text: string): Iterable<Piece> {
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + pieceLength;
    // A surrogate pair stays together.
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    yield text.slice(start, end);
  }
  yield '\n';
}
