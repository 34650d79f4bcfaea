import {
  compareBytes,
  InvalidError,
  LimitError,
  type Reader,
  UnacceptableItemError,
  type Writer,
} from '@cborkit/core';
import { bytesToText, expectedText } from '@cborkit/text-tags';
import { bignumValue, failDigits } from '../bignum.js';
import { Entries } from '../entries.js';
import type { Settings } from '../options.js';
import { decodeRange } from '../plain-run.js';
import { Layout } from './layout.js';
import { printAscii, printFloat, printInteger } from './number.js';
import { copyText, printString } from './string.js';

/** Turns a CBOR item into JSON text in one pass, with no value between. */
export class Printer {
  readonly #settings: Settings;
  readonly #layout: Layout;
  readonly #out: Writer;
  readonly #entries = new Entries();
  /** The innermost enclosing tag from 21 to 23, or 0. */
  #encodingTag = 0;
  /** The items before this offset have been through the codec's own reading. */
  #checkedEnd = 0;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#layout = new Layout(settings);
    this.#out = this.#layout.out;
  }

  /** Reads one item, and returns its JSON. */
  read(reader: Reader): string {
    this.#encodingTag = this.#checkedEnd = 0;
    try {
      this.#value(reader);
      return this.#layout.text(reader);
    } finally {
      this.#layout.clear();
      this.#entries.clear();
    }
  }

  #value(reader: Reader): void {
    const initial = reader.peek();
    switch (initial >> 5) {
      case 0:
      case 1:
        return this.#integer(reader, reader.integer());
      case 2:
        return this.#bytes(reader);
      case 3:
        return copyText(reader, this.#out);
      case 4:
        return this.#array(reader);
      case 5:
        return this.#map(reader);
      case 6:
        return this.#tagged(reader);
    }
    if (initial >= 0xf9 && initial <= 0xfb) this.#float(reader, reader.float());
    else this.#simple(reader);
  }

  #integer(reader: Reader, value: number | bigint): void {
    if (typeof value === 'number') return printInteger(value, this.#out);
    const { safeIntegers, maxDigits } = this.#settings;
    const text = `${value}`;
    if (text.length > 21 && text.length - (value < 0 ? 1 : 0) > maxDigits) failDigits(reader, maxDigits);
    if (!safeIntegers || Number.isSafeInteger(Number(value))) return printAscii(text, this.#out);
    this.#refuseIfStrict(reader, 'an integer beyond 53 bits');
    printAscii(`"${text}"`, this.#out);
  }

  #float(reader: Reader, value: number): void {
    if (Number.isFinite(value)) printFloat(value, this.#out);
    else this.#substitute(reader, `${value}`);
  }

  #simple(reader: Reader): void {
    // The codec refuses it, or says what it stands for.
    const value = reader.value();
    if (value === null) printAscii('null', this.#out);
    else if (typeof value === 'boolean') printAscii(value ? 'true' : 'false', this.#out);
    else if (typeof value === 'string') printString(value, this.#out);
    else if (typeof value === 'bigint' || Number.isSafeInteger(value)) this.#integer(reader, value as number);
    else if (typeof value === 'number') this.#float(reader, value);
    else this.#substitute(reader, value === undefined ? 'undefined' : 'this simple value');
  }

  #bytes(reader: Reader): void {
    const { config, offset } = reader;
    if (!this.#encodingTag) {
      // To some codecs an untagged byte string is a string, or at least a field name.
      const text = (config.read.bytes ?? (this.#layout.keyDepth ? config.read.bytesAsText : undefined))?.(
        reader,
      );
      if (typeof text === 'string') return printString(text, this.#out);
      reader.offset = offset;
    }
    this.#encodedBytes(reader);
  }

  readonly #encodedBytes = (reader: Reader) => {
    const tag = this.#encodingTag || this.#settings.bytesTag;
    printAscii(`"${expectedText(reader.bytes(true), tag, reader.config)}"`, this.#out);
  };

  #tagged(reader: Reader): void {
    const { config, offset: start, items } = reader;
    const tag = reader.tag();
    const entry = config.tags.get(tag);
    if (!entry && config.unknownTags === 'refuse') {
      reader.fail(UnacceptableItemError, 'refused-tag', `tag ${tag} is refused`);
    }
    if (entry?.read && start >= this.#checkedEnd) {
      // Only the tag's extension knows which content is valid, so it reads the item first.
      const contentStart = reader.offset;
      reader.offset = start;
      reader.value();
      this.#checkedEnd = reader.offset;
      reader.start = start;
      reader.offset = contentStart;
      reader.items = items;
    }
    if (tag === 2 || tag === 3) return reader.content(tag, this.#bignum);
    const outer = this.#encodingTag;
    const hasMeaning = entry ? entry.read : config.unknownTags === 'keep';
    if (tag >= 21 && tag <= 23) this.#encodingTag = tag as number;
    else if (hasMeaning) this.#refuseIfStrict(reader, `tag ${tag}`);
    // A byte string directly under a tag belongs to the tag, not to the codec's policy for bytes.
    reader.content(tag, hasMeaning && reader.peek() >> 5 === 2 ? this.#encodedBytes : this.#content);
    this.#encodingTag = outer;
  }

  readonly #content = (reader: Reader) => this.#value(reader);

  readonly #bignum = (reader: Reader, tag: number | bigint) => {
    const { bignums, maxDigits } = this.#settings;
    if (reader.peek() >> 5 !== 2) reader.fail(InvalidError, 'tag-content', `tag ${tag}: expected bytes`);
    const bytes = reader.bytes(true);
    if (bignums === 'base64url') {
      return printAscii(`"${tag === 3 ? '~' : ''}${bytesToText(bytes, 'base64url')}"`, this.#out);
    }
    const first = bytes.findIndex((byte) => byte > 0);
    const significant = bytes.subarray(first < 0 ? bytes.length : first);
    // Each byte after the first adds over 2.4 digits, so this refuses before any slow work.
    if ((significant.length - 1) * 2.4 > Math.max(maxDigits, 20)) failDigits(reader, maxDigits);
    this.#integer(reader, bignumValue(tag, significant));
  };

  #array(reader: Reader): void {
    const out = this.#out;
    const count = reader.array();
    let index = 0;
    this.#layout.open(0x5b);
    for (; reader.more(count, index); index++) {
      if (this.#settings.indent) this.#layout.newLine(reader);
      try {
        this.#value(reader);
      } catch (error) {
        throw reader.under(index, error);
      }
      out.byte(0x2c);
    }
    this.#layout.close(reader, 0x5d, index);
  }

  #map(reader: Reader): void {
    const out = this.#out;
    const entries = this.#entries;
    const { indent, duplicateKeys } = this.#settings;
    const { checkKey } = reader.config.read;
    const count = reader.map();
    this.#layout.open(0x7b);
    const base = entries.top;
    const bodyStart = out.offset;
    let previousStart = 0;
    let previousEnd = 0;
    let hasReplaced = false;
    let index = 0;
    for (; reader.more(count, index, true); index++) {
      const origin = reader.offset;
      const start = out.offset;
      if (indent) this.#layout.newLine(reader);
      const keyStart = out.offset;
      if (reader.peek() >> 5 === 3) copyText(reader, out);
      else this.#otherKey(reader);
      const keyEnd = out.offset;
      reader.start = origin;
      checkKey?.(origin, previousStart, previousEnd, reader);
      previousStart = origin;
      previousEnd = reader.offset;
      try {
        const entry = entries.add(out, base, start, origin);
        if (entry < 0) this.#checkRepeated(reader, origin, entries.originOf(-entry));
        out.byte(0x3a);
        if (indent && !this.#layout.keyDepth) out.byte(0x20);
        this.#value(reader);
        out.byte(0x2c);
        if (entry > 0) entries.finish(entry, out.offset);
        else if (duplicateKeys === 'first') out.offset = start;
        else {
          entries.replace(-entry, start, out.offset);
          hasReplaced = true;
        }
      } catch (error) {
        const key = JSON.parse(decodeRange(out.output, keyStart, keyEnd));
        const isSafeInteger = reader.input[origin] < 0x40 && Number.isSafeInteger(+key);
        throw reader.under(isSafeInteger ? +key : key, error);
      }
    }
    if (hasReplaced) entries.rewrite(out, base, bodyStart);
    entries.close(base);
    this.#layout.close(reader, 0x7d, index);
  }

  /** Prints a key that is not a plain text string: as its JSON, in quotes unless it has them. */
  #otherKey(reader: Reader): void {
    const out = this.#out;
    const { offset: origin, input, config } = reader;
    const start = out.offset;
    this.#layout.keyDepth++;
    this.#value(reader);
    this.#layout.keyDepth--;
    reader.start = origin;
    const isFieldName = input[origin] >> 5 === 2 && config.read.bytesAsText;
    if (!isFieldName) this.#refuseIfStrict(reader, 'a key that is not text');
    if (out.output[start] === 0x22) return;
    const json = decodeRange(out.output, start, out.offset);
    // Each level of keys within keys would double the backslashes.
    if (this.#layout.keyDepth && /^[[{]/.test(json)) {
      reader.fail(LimitError, 'nested-key', 'an array or map is a key within a key');
    }
    out.offset = start;
    printString(json, out);
  }

  /** Applies the policy to the key just read, whose text the key at `earlier` had too. */
  #checkRepeated(reader: Reader, origin: number, earlier: number): void {
    const { input, offset } = reader;
    const isSameItem =
      (input[origin] >> 5 < 4 && input[origin] >> 5 === input[earlier] >> 5) ||
      !compareBytes(input.subarray(origin, offset), input.subarray(earlier, earlier + offset - origin));
    const { duplicateKeys, strict } = this.#settings;
    if (isSameItem) {
      if (duplicateKeys === 'refuse') reader.fail(InvalidError, 'duplicate-key', 'duplicate map key');
    } else if (duplicateKeys === 'refuse' || strict) {
      reader.fail(UnacceptableItemError, 'key-collision', 'two keys become the same text');
    }
  }

  #substitute(reader: Reader, what: string): void {
    this.#refuseIfStrict(reader, what);
    printAscii('null', this.#out);
  }

  #refuseIfStrict(reader: Reader, what: string): void {
    if (this.#settings.strict) reader.fail(UnacceptableItemError, 'not-json', `JSON cannot hold ${what}`);
  }
}
