import { checkOptions, LimitError } from '@cborkit/core';
import { Initial, Major } from '@cborkit/core/kit';
import { decodeText } from '../input/text.js';
import { defaultMaxDepth, isCount, onOrOff } from '../options.js';
import { parseDigits } from './digits.js';
import { headSize, type Indicator, readIndicator } from './indicator.js';
import { parseLiteral } from './literals.js';
import { parseNumberOrTag, writeFloat } from './numbers.js';
import { Output } from './output.js';
import { parseQuoted } from './quoted.js';
import { Scanner } from './scanner.js';

export interface ParseOptions {
  /** Accepts any number of items, as a CBOR sequence. */
  sequence?: boolean;
  /** How deep items may nest. Default: 1,024. */
  maxDepth?: number;
}

/**
 * Turns diagnostic notation into CBOR.
 *
 * @param text The notation, or a file of it in UTF-8 or UTF-16.
 * @param options Whether it is a sequence, and how deep it may nest.
 * @example
 * parseDiagnostic('{1: -7}'); // Uint8Array [0xa1, 0x01, 0x26]
 */
export function parseDiagnostic(text: string | Uint8Array, options: ParseOptions = {}): Uint8Array {
  const rules = { sequence: onOrOff, maxDepth: isCount };
  const { sequence, maxDepth = defaultMaxDepth } = checkOptions('parseDiagnostic', options, rules);
  return new Parser(decodeText(text), maxDepth).parse(sequence);
}

/**
 * What a string after a string means where an item stands. RFC 8610 joins the two, while later
 * notation, with its optional commas, starts another item.
 */
type Place = 'alone' | 'element' | 'value';

const { Bytes: bytesMajor, Text: textMajor, Array: arrayMajor, Map: mapMajor } = Major;
const simpleWords = ['false', 'true', 'null', 'undefined'];
const literalPrefixes = ['dt', 'DT', 'ip', 'IP'];
const stringStart = /["']|<<|(?:h|b64|b32|h32)'/y;

class Parser extends Scanner {
  readonly #output = new Output();
  #depth = 0;

  constructor(
    text: string,
    readonly maxDepth: number,
  ) {
    super(text);
  }

  parse(isSequence = false): Uint8Array {
    this.accept('\ufeff');
    try {
      if (isSequence) this.#list('', () => this.#item('element'));
      else this.#item('alone');
    } catch (error) {
      // Only a raised maxDepth lets the stack run out first.
      if (!/call stack|stack overflow|much recursion/.test((error as Error).message)) throw error;
      this.fail('max-depth', 'nested too deeply', this.at, LimitError);
    }
    this.skipBlanks();
    if (this.next) this.fail('trailing-text', 'text follows the item (is it a sequence?)');
    return this.#output.finish();
  }

  #item(place: Place): void {
    this.skipBlanks();
    if (this.next === '[') this.#container(arrayMajor, ']', () => this.#item('element'));
    else if (this.next === '{') this.#container(mapMajor, '}', () => this.#entry());
    else if (this.sees('(_')) this.#chunks();
    else if (this.#seesString()) this.#string(place);
    else if (!this.#word() && parseNumberOrTag(this, this.#output)) {
      this.#enter();
      this.#item('alone');
      this.expect(')');
      this.#depth--;
    }
  }

  #entry(): void {
    this.#item('alone');
    this.expect(':');
    this.#item('value');
  }

  #enter(): void {
    if (++this.#depth > this.maxDepth) {
      this.fail('max-depth', `over maxDepth (${this.maxDepth})`, this.at, LimitError);
    }
  }

  /** Reads members up to `closer` (`''` for the end of the text), and returns how many there were. */
  #list(closer: string, member: () => void): number {
    const isClosed = () => (closer ? this.accept(closer) : !this.next);
    let count = 0;
    this.skipBlanks();
    while (!isClosed()) {
      member();
      count++;
      const isSpaced = this.skipBlanks();
      if (this.accept(',')) this.skipBlanks();
      else if (isClosed()) break;
      else if (!isSpaced || !this.next) this.failExpected(closer ? `"," or "${closer}"` : '","');
    }
    return count;
  }

  #container(major: number, closer: string, member: () => void): void {
    this.#enter();
    this.at++;
    const indicator = readIndicator(this);
    const head = this.#output.open();
    const count = this.#list(closer, member);
    if (indicator?.size === 'indefinite') this.#output.closeIndefinite(head, major);
    else this.#output.close(head, major, count, headSize(this, count, indicator));
    this.#depth--;
  }

  #chunks(): void {
    const start = this.at;
    this.at += 2;
    const head = this.#output.open();
    let major = 0;
    // Chunks are no level of their own, but an item embedded in one is charged for the stack they take.
    this.#depth++;
    this.#list(')', () => {
      const chunkStart = this.at;
      if (!this.#seesString()) this.failExpected('a string');
      const chunkMajor = this.#string('element', true);
      major ||= chunkMajor;
      if (major !== chunkMajor) this.fail('bad-chunk', 'chunks are all text or all bytes', chunkStart);
    });
    this.#depth--;
    if (!major) this.fail('bad-chunk', `a string with no chunks is written ''_ or ""_`, start);
    this.#output.closeIndefinite(head, major);
  }

  #seesString(): boolean {
    stringStart.lastIndex = this.at;
    return stringStart.test(this.text);
  }

  /** Reads a string and those joined to it. The first part sets the major type, which is returned. */
  #string(place: Place, isChunk = false): number {
    const output = this.#output;
    const major = this.next === '"' ? textMajor : bytesMajor;
    const head = output.open();
    const start = output.length;
    let indicator: Indicator | undefined;
    do {
      if (major === bytesMajor && this.next === '"')
        this.fail('bad-syntax', 'text cannot be joined to bytes');
      this.#part();
      const own = readIndicator(this);
      if (own && indicator) this.fail('bad-indicator', 'a joined string takes one indicator', own.at);
      indicator ??= own;
    } while (this.#joins(place));
    const length = output.length - start;
    if (indicator?.size === 'indefinite' && !length && !isChunk) output.closeIndefinite(head, major);
    else output.close(head, major, length, headSize(this, length, indicator));
    return major;
  }

  #part(): void {
    if (this.accept('<<')) {
      this.#enter();
      this.#list('>>', () => this.#item('element'));
      this.#depth--;
    } else if (this.next === '"' || this.next === "'") parseQuoted(this, this.#output.writer);
    else this.#output.writer.raw(parseDigits(this, this.match(/\w+/y)));
  }

  /** Whether another part of the same string follows. If so, moves to it. */
  #joins(place: Place): boolean {
    const end = this.at;
    this.skipBlanks();
    if (this.accept('+')) {
      this.skipBlanks();
      if (this.#seesString()) return true;
    } else if (this.#seesString()) {
      if (place === 'alone' || (place === 'value' && this.#seesMoreOfValue())) return true;
      if (place === 'element') {
        this.fail('ambiguous-strings', 'put "," between two strings to separate them, or "+" to join them');
      }
    }
    this.at = end;
    return false;
  }

  /** After a map's value, a string is the next key if a colon follows it, and otherwise more of the value. */
  #seesMoreOfValue(): boolean {
    if (this.sees('<<')) this.fail('ambiguous-strings', 'put "," or "+" before "<<"');
    const { writer } = this.#output;
    const { at } = this;
    const { offset } = writer;
    this.#part();
    readIndicator(this);
    this.skipBlanks();
    const isKey = this.next === ':';
    if (this.next === '+') this.fail('ambiguous-strings', 'put "," or "+" before this string', at);
    this.at = at;
    writer.offset = offset;
    return !isKey;
  }

  /** Reads an item that starts with a letter, if one does. */
  #word(): boolean {
    const start = this.at;
    const word = this.match(/-Infinity|[a-z][a-z\d-]*/iy);
    if (!word) return false;
    const { writer } = this.#output;
    if (simpleWords.includes(word)) writer.simple(20 + simpleWords.indexOf(word));
    else if (/^(NaN|-?Infinity)$/.test(word))
      writeFloat(this, this.#output, Number(word), readIndicator(this));
    else if (word === 'simple') this.#simple();
    else if (word === 'float' && this.next === "'") {
      const bits = parseDigits(this, 'h');
      const width = [2, 4, 8].indexOf(bits.length);
      if (width < 0) this.fail('bad-digits', 'a float has 2, 4 or 8 bytes', start);
      writer.byte(Initial.Float16 + width);
      writer.raw(bits);
    } else if (literalPrefixes.includes(word) && (this.next === "'" || this.sees('<<'))) {
      parseLiteral(this, this.#output, word);
    } else {
      const kind = this.next === "'" ? 'string prefix' : 'word';
      this.fail('unknown-word', `unknown ${kind} "${word.slice(0, 40)}"`, start);
    }
    return true;
  }

  #simple(): void {
    this.expect('(');
    this.skipBlanks();
    const start = this.at;
    const value = Number(this.match(/0x[\da-f]+|\d+/iy) || this.failExpected('a number'));
    if (value > 255 || (value > 23 && value < 32)) {
      this.fail('out-of-range', 'a simple value is from 0 to 23 or from 32 to 255', start);
    }
    this.expect(')');
    this.#output.writer.simple(value);
  }
}
