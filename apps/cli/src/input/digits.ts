import { CborError } from '@cborkit/core';
import { readInput } from '@cborkit/diagnostic';
import { isWellFormed, Tokenizer } from '@cborkit/raw';
import { attempt, within } from '../failure.js';
import { Place } from './text.js';

export type DigitFormat = 'hex' | 'base64';

/** No text is wrapped at this width, and a paste is shorter. */
export const longText = 1 << 20;

const spelling = {
  hex: { groupSize: 2, decoration: /[^\s\da-f]/i },
  base64: { groupSize: 4, decoration: /[^\s\w+/=-]/ },
};

const read = (text: string, format: DigitFormat) => readInput(text, { format }).bytes;

/** Whether a text is exactly one item in the format. */
export function isItem(text: string, format: DigitFormat): boolean {
  const bytes = attempt(() => read(text, format));
  return !(bytes instanceof CborError) && isWellFormed(bytes);
}

/** The first line that is not blank, if its end has come. */
export function firstLine(text: string): string | undefined {
  const rest = text.trimStart();
  const end = rest.search(/[\r\n]/);
  return end < 0 ? undefined : rest.slice(0, end);
}

/** Where a text can be cut so that the part before stands for whole bytes. */
export function wholeEnd(text: string, format: DigitFormat): number {
  const { groupSize, decoration } = spelling[format];
  const lineEnd = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
  if (decoration.test(text)) {
    if (format === 'base64') return lineEnd;
    return lineEnd || (text.includes('#') ? 0 : Math.max(text.lastIndexOf(' '), text.lastIndexOf(',')) + 1);
  }
  // The last digit may be the start of 0x.
  let end = lineEnd || Math.max(text.length - 1, 0);
  let spare = text.slice(0, end).replace(/\s+/g, '').length % groupSize;
  while (spare) if (/\S/.test(text[--end])) spare--;
  return end;
}

/** Decodes hex or base64 that comes in pieces. The digits of all lines run on, as in wrapped text. */
class DigitDecoder {
  protected readonly place = new Place();
  protected held = '';
  /** After a try that found no cut, the text must double before the next, which keeps the cost linear. */
  #wanted = 0;

  constructor(readonly format: DigitFormat) {}

  *push(text: string): Iterable<Uint8Array> {
    this.held += text;
    if (this.held.length < this.#wanted) return;
    const end = this.cut();
    this.#wanted = end || this.held.length < longText ? 0 : this.held.length * 2;
    if (end) yield this.take(end);
  }

  protected cut(): number {
    // Quotes and brackets are read together with their other half.
    const isEnclosed = /^\s*(?:h|b|b64)?['"[{]/.test(this.held);
    return isEnclosed ? 0 : wholeEnd(this.held, this.format);
  }

  protected take(end: number): Uint8Array {
    const text = this.held.slice(0, end);
    this.held = this.held.slice(end);
    return this.place.parse(text, () => read(text, this.format));
  }

  *end(): Iterable<Uint8Array> {
    yield this.take(this.held.length);
  }
}

/** Decodes base64 that has an item on each line. Run on, such lines would give other bytes. */
class LineDecoder extends DigitDecoder {
  #isMidLine = false;
  #width: number | undefined;
  /** Wrapped text, whose first line ended with an item by chance. */
  #isWrapped = false;

  override *push(text: string): Iterable<Uint8Array> {
    const decoded: Uint8Array[] = [];
    try {
      for (const part of text.split(/(?<=[\r\n])/)) {
        this.held += part;
        if (/[\r\n]$/.test(part)) decoded.push(this.#takeLine());
        else if (this.held.length > longText) {
          this.#isMidLine = true;
          decoded.push(...super.push(''));
        }
      }
    } finally {
      // The lines before a faulty one are still delivered.
      yield Buffer.concat(decoded);
    }
  }

  override *end(): Iterable<Uint8Array> {
    yield this.#takeLine();
  }

  #takeLine(): Uint8Array {
    const { line } = this.place;
    const digits = this.held.trim();
    const bytes = this.take(this.held.length);
    if (digits) this.#width ??= digits.length;
    // An item that is cut short must not be completed from the next line.
    const fault = this.#isMidLine || this.#isWrapped ? undefined : faultIn(bytes);
    this.#isMidLine = false;
    if (!fault) return bytes;
    this.#isWrapped = digits.length === this.#width && digits.length * 3 === bytes.length * 4;
    if (!this.#isWrapped) throw within(`line ${line}`, fault);
    return bytes;
  }
}

/** Why the bytes are not whole items, if they are not. */
export function faultIn(bytes: Uint8Array): CborError | undefined {
  if (!bytes.length || isWellFormed(bytes)) return;
  return attempt(() => {
    for (const tokens = new Tokenizer(bytes); tokens.skip(); );
    return undefined;
  });
}

/** The bytes that pieces of hex or base64 text stand for. */
export async function* decodeDigits(texts: AsyncIterable<string>, format: DigitFormat) {
  let decoder = format === 'hex' ? new DigitDecoder(format) : undefined;
  let start = '';
  for await (const text of texts) {
    if (decoder) yield* decoder.push(text);
    else {
      start += text;
      const line = firstLine(start);
      if (line === undefined && start.length <= longText) continue;
      decoder =
        line === undefined || isItem(line, format) ? new LineDecoder(format) : new DigitDecoder(format);
      yield* decoder.push(start);
    }
  }
  yield* decoder ? decoder.end() : [read(start, format)];
}
