import { InvalidError, type Writer } from '@cborkit/core';
import { Major } from '@cborkit/core/kit';
import { Entries } from '../entries.js';
import { plainWriter, type Settings } from '../options.js';
import { copyNumber } from './number.js';
import { Scanner } from './scanner.js';
import { closeHead, copyString, readString } from './string.js';

/** Turns JSON text into CBOR in one pass, with no value between. */
export class Parser {
  /** For the UTF-8 of a text that comes in another form. */
  readonly scratch = plainWriter();
  readonly #scanner: Scanner;
  readonly #entries = new Entries();
  /** A type mapping wants to see primitives, so they go through `writer.value`. */
  readonly #isMapped: boolean;
  /** No hook wants to see a string, or a key, so its bytes are copied. */
  readonly #copiesText: boolean;
  readonly #copiesKeys: boolean;
  #items = 0;

  constructor(settings: Settings) {
    const { types, write } = settings.config;
    this.#scanner = new Scanner(settings);
    this.#isMapped = [...types.values()].some((mapping) => 'sees' in mapping && mapping.sees === 'all');
    this.#copiesText = !this.#isMapped && !write.text && !write.checkText;
    this.#copiesKeys = this.#copiesText && !write.key;
  }

  /** Writes one whole JSON text. Errors count lines from `firstLine`, and leave the parser unfit for use. */
  write(input: Uint8Array, writer: Writer, firstLine = 1): void {
    const scanner = this.#scanner;
    scanner.reset(input);
    this.#items = 0;
    try {
      this.#value(writer);
      if (scanner.peek() >= 0) scanner.failSyntax('the end of the JSON');
    } catch (error) {
      throw scanner.located(error, firstLine);
    }
    scanner.reset();
    this.#entries.clear();
  }

  #value(writer: Writer): void {
    const scanner = this.#scanner;
    const byte = scanner.peek();
    if (byte === 0x22) {
      if (this.#copiesText) copyString(scanner, writer);
      else this.#hookedString(writer, false);
    } else if (byte <= 0x39 && (byte >= 0x30 || byte === 0x2d)) copyNumber(scanner, writer, this.#isMapped);
    else if (byte === 0x7b) this.#object(writer);
    else if (byte === 0x5b) this.#array(writer);
    else if (byte === 0x6e) this.#literal(writer, null);
    else if (byte === 0x66) this.#literal(writer, false);
    else if (byte === 0x74) this.#literal(writer, true);
    else scanner.failSyntax('a value');
  }

  #literal(writer: Writer, value: boolean | null): void {
    const word = `${value}`;
    const scanner = this.#scanner;
    const { input, at } = scanner;
    for (let index = 1; index < word.length; index++) {
      if (input[at + index] !== word.charCodeAt(index)) scanner.failSyntax(word, at + index);
    }
    if (this.#isMapped) writer.value(value);
    else writer.simple(value === null ? 22 : value ? 21 : 20);
    scanner.at = at + word.length;
  }

  #hookedString(writer: Writer, isKey: boolean): void {
    const scanner = this.#scanner;
    const start = scanner.at;
    const text = readString(scanner, writer);
    const end = scanner.at;
    const hooks = writer.config.write;
    scanner.at = start;
    if (isKey && hooks.key) hooks.key(text, writer);
    else if (this.#isMapped) writer.value(text);
    else writer.text(text);
    scanner.at = end;
  }

  #array(writer: Writer): void {
    const scanner = this.#scanner;
    const { maxArrayLength, maxItems } = writer.config;
    const head = this.#open(writer);
    let length = 0;
    if (scanner.peek() !== 0x5d) {
      do {
        if (length >= maxArrayLength) writer.failLimit('maxArrayLength');
        if (++this.#items > maxItems) writer.failLimit('maxItems');
        try {
          this.#value(writer);
        } catch (error) {
          throw writer.under(length, error);
        }
        length++;
      } while (this.#hasComma());
      if (scanner.peek() !== 0x5d) scanner.failSyntax("',' or ']'");
    }
    this.#close(writer, head, Major.Array, length);
  }

  #object(writer: Writer): void {
    const scanner = this.#scanner;
    const entries = this.#entries;
    const { maxMapSize, maxItems, write: hooks } = writer.config;
    const { duplicateKeys } = scanner.settings;
    const head = this.#open(writer);
    const base = entries.top;
    let count = 0;
    let hasReplaced = false;
    if (scanner.peek() !== 0x7d) {
      do {
        if (scanner.peek() !== 0x22) scanner.failSyntax('a key in double quotes');
        if (count++ >= maxMapSize) writer.failLimit('maxMapSize');
        this.#items += 2;
        if (this.#items > maxItems) writer.failLimit('maxItems');
        const origin = scanner.at;
        const start = writer.offset;
        if (this.#copiesKeys) copyString(scanner, writer);
        else this.#hookedString(writer, true);
        try {
          const entry = entries.add(writer, base, start);
          if (entry < 0 || hooks.checkKey) this.#checkKey(writer, start, origin, entry < 0);
          if (scanner.peek() !== 0x3a) scanner.failSyntax("':'");
          scanner.at++;
          this.#value(writer);
          if (entry > 0) entries.finish(entry, writer.offset);
          else if (duplicateKeys === 'first') writer.offset = start;
          else {
            entries.replace(-entry, start, writer.offset);
            hasReplaced = true;
          }
        } catch (error) {
          throw writer.under(this.#keyAt(origin, writer), error);
        }
      } while (this.#hasComma());
      if (scanner.peek() !== 0x7d) scanner.failSyntax("',' or '}'");
    }
    if (hasReplaced || (hooks.compareKeys && count > 1))
      entries.rewrite(writer, base, head + 1, hooks.compareKeys);
    this.#close(writer, head, Major.Map, entries.sizeOf(base));
    entries.close(base);
  }

  #checkKey(writer: Writer, start: number, origin: number, isRepeated: boolean): void {
    const scanner = this.#scanner;
    const end = scanner.at;
    scanner.at = origin;
    writer.config.write.checkKey?.(writer.output.slice(start, writer.offset), writer);
    if (isRepeated && scanner.settings.duplicateKeys === 'refuse') {
      writer.fail(InvalidError, 'duplicate-key', 'duplicate key');
    }
    scanner.at = end;
  }

  /** Reads a key again, for the path of an error. */
  #keyAt(origin: number, writer: Writer): string {
    const scanner = this.#scanner;
    const { at } = scanner;
    scanner.at = origin;
    const key = readString(scanner, writer);
    scanner.at = at;
    return key;
  }

  #hasComma(): boolean {
    const scanner = this.#scanner;
    if (scanner.peek() !== 0x2c) return false;
    scanner.at++;
    return true;
  }

  /** Leaves one byte for a head whose count is not known yet, which is enough up to 23. */
  #open(writer: Writer): number {
    writer.enter();
    writer.reserve(1);
    this.#scanner.at++;
    return writer.offset++;
  }

  #close(writer: Writer, head: number, major: number, count: number): void {
    closeHead(writer, head, major, count);
    writer.leave();
    this.#scanner.at++;
  }
}
