import { bignumFromBytes, fromUtf8, Initial, Major, toHex } from '@cborkit/core/kit';
import { characterStart } from '../input/text.js';
import { indefinite, nests, type Walk } from '../walk.js';
import { formatScalar, indicatorOf } from './scalars.js';
import { escapeText } from './text.js';

export interface Style {
  readonly indent: number;
  readonly indicators: boolean;
  readonly ascii: boolean;
  /** Whether the items of a sequence stand on lines of their own. */
  readonly hasLines: boolean;
  readonly comments: ReadonlyMap<number, string> | undefined;
}

const chunkLength = 1 << 16;
// Converting a bignum to decimal is not linear, so longer ones keep their tag and hex.
const longestDecimalBignum = 1024;

/** Turns a walk into notation, a chunk at a time. */
export class Printer {
  #parts: string[] = [];
  #length = 0;
  /** What ends each open item. */
  readonly #closers: string[] = [];
  #level = 0;
  /** A tag 2 or 3 whose content decides whether it prints as a plain number. */
  #heldTag = 0;
  #followsString = false;

  constructor(
    readonly walk: Walk,
    readonly style: Style,
  ) {}

  *chunks(): Generator<string, void> {
    const { walk } = this;
    for (let type = walk.next(); type; type = walk.next()) {
      if (type === 'end' || type === 'embedded-end') this.#close();
      else if (this.#heldTag && this.#printBignum()) continue;
      else {
        this.#separate();
        if (this.style.comments) this.#comment(this.style.comments);
        if (nests(type)) this.#openContainer();
        else if (type !== 'text' && type !== 'bytes') this.#add(formatScalar(walk.token, this.#isExact));
        else if (walk.token.info === indefinite) this.#openChunks();
        else if (walk.opensEmbedded) this.#open('<<', `>>${this.#indicator}`);
        else if (walk.token.argument > chunkLength) yield* this.#longString();
        else this.#shortString();
      }
      if (this.#length >= chunkLength) yield this.#take();
    }
    if (this.#length) yield this.#take();
  }

  // How an embedded item is encoded is the value of its byte string, so it is never left out.
  get #isExact(): boolean {
    return this.style.indicators || this.walk.isEmbedded;
  }

  get #indicator(): string {
    return this.#isExact ? indicatorOf(this.walk.token) : '';
  }

  #add(text: string): void {
    this.#parts.push(text);
    this.#length += text.length;
  }

  #take(): string {
    const chunk = this.#parts.join('');
    this.#parts = [];
    this.#length = 0;
    return chunk;
  }

  #newLine(): void {
    this.#add(`\n${' '.repeat(this.#level * this.style.indent)}`);
  }

  #separate(): void {
    const { parent, index, major } = this.walk.token;
    if (this.style.hasLines && parent < 0 && !this.walk.isEmbedded) {
      // With only a line break between them, two strings would read as one.
      const isString = major === Major.Bytes || major === Major.Text;
      if (index) this.#add(isString && this.#followsString ? '\n, ' : '\n');
      this.#followsString = isString;
      return;
    }
    const breaksLine =
      this.style.indent && (parent === Major.Array || parent === Major.Map || (parent < 0 && index));
    if (parent === Major.Map && index % 2) this.#add(': ');
    else if (breaksLine) {
      if (index) this.#add(',');
      this.#newLine();
    } else if (index) this.#add(', ');
  }

  #comment(comments: ReadonlyMap<number, string>): void {
    const { origin, token } = this.walk.layer;
    const comment = comments.get(origin + token.start);
    // A slash would end the comment.
    if (comment) this.#add(`/ ${escapeText(`${comment}`, this.style.ascii).replaceAll('/', '\\u002f')} / `);
  }

  #open(opener: string, closer: string): void {
    this.#add(opener);
    this.#closers.push(closer);
  }

  #close(): void {
    const closer = this.#closers.pop() as string;
    if (closer === ']' || closer === '}') {
      this.#level--;
      if (this.style.indent && this.walk.token.index) this.#newLine();
    }
    this.#add(closer);
  }

  /** Whether the item that the current token opens ends at once. */
  get #isEmpty(): boolean {
    const { token, input } = this.walk.layer;
    return token.info === indefinite ? input[token.end] === Initial.Break : token.argument === 0;
  }

  #openContainer(): void {
    const { type, argument, info } = this.walk.token;
    const indicator = info === indefinite ? '_' : this.#indicator;
    if (type !== 'tag') {
      const space = indicator && (!this.style.indent || this.#isEmpty) ? ' ' : '';
      this.#open((type === 'map' ? '{' : '[') + indicator + space, type === 'map' ? '}' : ']');
      this.#level++;
    } else if ((argument === 2 || argument === 3) && !indicator) this.#heldTag = argument;
    else this.#open(`${argument}${indicator}(`, ')');
  }

  /** Prints the held tag: with its content as one number if that parses back the same, or else only its start. */
  #printBignum(): boolean {
    const { token, content } = this.walk;
    const tag = this.#heldTag;
    this.#heldTag = 0;
    const fits = token.type === 'bytes' && content.length > 8 && content.length <= longestDecimalBignum;
    if (!fits || !content[0] || this.#indicator) {
      this.#open(`${tag}(`, ')');
      return false;
    }
    this.#open(String(bignumFromBytes(content, tag === 3)), '');
    return true;
  }

  #openChunks(): void {
    if (!this.#isEmpty) this.#open('(_ ', ')');
    else this.#open(this.walk.token.type === 'text' ? '""_' : "''_", '');
  }

  /** Prints a long string piece by piece, so that it is never held as text. */
  *#longString(): Generator<string, void> {
    const { token, content } = this.walk;
    const isText = token.type === 'text' && isUtf8(content);
    this.#add(this.#opener(isText));
    for (const piece of piecesOf(content)) {
      this.#add(isText ? escapeText(fromUtf8(piece) as string, this.style.ascii) : toHex(piece));
      yield this.#take();
    }
    this.#add((isText ? '"' : "'") + this.#indicator);
  }

  #shortString(): void {
    const { token, content } = this.walk;
    const text = token.type === 'text' ? fromUtf8(content) : undefined;
    const body = text === undefined ? `${toHex(content)}'` : `${escapeText(text, this.style.ascii)}"`;
    this.#add(this.#opener(text !== undefined) + body + this.#indicator);
  }

  // Text that is not UTF-8 is spelled as bytes joined to empty text, which RFC 8610 G.4 provides for.
  #opener(isText: boolean): string {
    return isText ? '"' : this.walk.token.type === 'text' ? `"" + h'` : "h'";
  }
}

function* piecesOf(content: Uint8Array): Iterable<Uint8Array> {
  for (let start = 0, end = 0; start < content.length; start = end) {
    end = characterStart(content, start + chunkLength);
    yield content.subarray(start, end);
  }
}

function isUtf8(content: Uint8Array): boolean {
  for (const piece of piecesOf(content)) if (fromUtf8(piece) === undefined) return false;
  return true;
}
