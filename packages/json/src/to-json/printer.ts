import { InvalidError, type Reader, UnacceptableItemError, type Writer } from '@cborkit/core';
import {
  bignumFromBytes,
  blankObject,
  headSize,
  Initial,
  Major,
  MapKeys,
  nextMajor,
  refund,
  seek,
} from '@cborkit/core/kit';
import { expectedText } from '@cborkit/text-tags';
import { checkKnown, failDigits } from '../bignum.js';
import { Entries } from '../entries.js';
import { jsonForms } from '../facets.js';
import type { Settings } from '../options.js';
import { decodeRange } from '../plain-run.js';
import { refuseIndex } from './indexes.js';
import { Layout } from './layout.js';
import { printAscii, printFloat, printInteger } from './number.js';
import { copyText, printString, printUtf8 } from './string.js';

// Bytes are spelled in pieces, so that no long string is made. A multiple of three needs no padding.
const bytesPerPiece = 3 * 4096;
const decimalTag = 4;

/** Turns a CBOR item into JSON text in one pass, with no value between. */
export class Printer {
  readonly layout: Layout;
  readonly #settings: Settings;
  readonly #out: Writer;
  readonly #entries = new Entries();
  /** The innermost enclosing tag from 21 to 23, or 0. */
  #encodingTag = 0;
  /** Whether the item being printed is part of one that the codec has decoded, and so checked. */
  #isChecked = false;
  /** Whether the codec may keep something of what it has read, so that its memory stays charged. */
  #mayKeep = false;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.layout = new Layout(settings);
    this.#out = this.layout.out;
  }

  /** Reads one item, and returns its JSON. An error leaves the printer unfit for use. */
  read(reader: Reader): string {
    this.print(reader);
    this.#entries.clear();
    return this.layout.finish(reader);
  }

  /** Reads one item, and adds its JSON to the layout. */
  print(reader: Reader): void {
    this.#mayKeep = false;
    this.#element(reader, reader.memory);
  }

  /** What has been printed is no longer on the heap, so the charge goes back to `memory`. */
  #element(reader: Reader, memory: number): void {
    this.#value(reader);
    if (!this.#mayKeep) refund(reader, memory);
  }

  #value(reader: Reader): void {
    switch (nextMajor(reader)) {
      case Major.Unsigned:
      case Major.Negative:
        return this.#integer(reader, reader.integer());
      case Major.Bytes:
        return this.#bytes(reader);
      case Major.Text:
        return void (copyText(reader, this.#out) || printString(reader.text(), this.#out));
      case Major.Array:
        return this.#array(reader);
      case Major.Map:
        return this.#map(reader, this.#open(reader));
      case Major.Tag:
        return void (this.#resolved(reader) || this.#tagged(reader));
    }
    const initial = reader.peek();
    if (initial >= Initial.Float16 && initial <= Initial.Float64) this.#float(reader, reader.float());
    else this.#simple(reader);
  }

  /** Decodes the next item as the codec does, in a way that lets it be read again for printing. */
  #decode(reader: Reader): unknown {
    const { items, sequence } = reader;
    if (nextMajor(reader) >= Major.Array) reader.sequence = Object.assign(blankObject(), sequence);
    const value = reader.value();
    reader.items = items;
    reader.sequence = sequence;
    return value;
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
    if (value === null || typeof value === 'boolean')
      printAscii(value ? 'true' : value === null ? 'null' : 'false', this.#out);
    else if (typeof value === 'string') printString(value, this.#out);
    else if (typeof value === 'bigint' || Number.isSafeInteger(value)) this.#integer(reader, value as number);
    else if (typeof value === 'number') this.#float(reader, value);
    else this.#substitute(reader, value === undefined ? 'undefined' : 'this simple value');
  }

  #bytes(reader: Reader): void {
    const { config, offset } = reader;
    if (!this.#encodingTag) {
      // To some codecs an untagged byte string is a string, or at least a field name.
      const text = (config.read.bytes ?? (this.layout.keyDepth ? this.#settings.bytesAsText : undefined))?.(
        reader,
      );
      if (typeof text === 'string') return printString(text, this.#out);
      seek(reader, offset);
    }
    this.#spell(reader, reader.bytes(true));
  }

  #spell(
    reader: Reader,
    bytes: Uint8Array,
    tag = this.#encodingTag || this.#settings.bytesTag,
    opening = '"',
  ): void {
    printAscii(opening, this.#out);
    for (let at = 0; at < bytes.length; at += bytesPerPiece) {
      printAscii(expectedText(bytes.subarray(at, at + bytesPerPiece), tag, reader.config), this.#out);
    }
    this.#out.byte(0x22);
  }

  /** Prints what the tag at the reader stands for, if an extension says that this is not its content. */
  #resolved(reader: Reader): boolean {
    const item = () => {
      this.#mayKeep = true;
      this.#value(reader);
    };
    const object = (names: readonly string[]) => {
      reader.enter();
      this.#map(reader, names.length, names);
    };
    // The extension that resolves a reference also bounds what it expands to.
    const follow = reader.reference();
    follow?.(item);
    return !!follow || reader.config.facet(jsonForms).some((form) => form(reader, { item, object }));
  }

  #tagged(reader: Reader): void {
    const { config, offset: start } = reader;
    const tag = reader.tag();
    const entry = config.tags.get(tag);
    const isBignum = tag === 2 || tag === 3;
    const wasChecked = this.#isChecked;
    checkKnown(reader, tag);
    refuseIndex(reader, tag);
    if (entry?.read && (!wasChecked || tag === decimalTag)) {
      // Only the tag's extension knows which content is valid, so it reads the item first.
      seek(reader, start);
      const value = this.#decode(reader);
      if (tag === decimalTag && typeof value === 'number') return this.#float(reader, value);
      seek(reader, start);
      reader.tag();
      this.#isChecked = true;
      this.#mayKeep ||= !isBignum;
    }
    const outer = this.#encodingTag;
    const hasMeaning = entry ? entry.read : config.unknownTags === 'keep';
    if (tag >= 21 && tag <= 23) this.#encodingTag = tag as number;
    else if (hasMeaning && !isBignum) this.#refuseIfStrict(reader, `tag ${tag}`);
    // If the content is a reference, `content` follows it.
    this.#mayKeep ||= !!reader.reference();
    reader.content(tag, () => {
      if (isBignum) this.#bignum(reader, tag);
      // A byte string directly under a tag belongs to the tag, not to the codec's policy for bytes.
      else if (hasMeaning && nextMajor(reader) === Major.Bytes) this.#spell(reader, reader.bytes(true));
      else this.#value(reader);
    });
    this.#encodingTag = outer;
    this.#isChecked = wasChecked;
  }

  #bignum(reader: Reader, tag: number): void {
    const { bignums, maxDigits } = this.#settings;
    if (nextMajor(reader) !== Major.Bytes)
      reader.fail(InvalidError, 'tag-content', `tag ${tag}: expected bytes`);
    const bytes = reader.bytes(true);
    if (bignums === 'base64url') return this.#spell(reader, bytes, 21, tag === 3 ? '"~' : '"');
    const first = bytes.findIndex((byte) => byte > 0);
    const significant = bytes.subarray(first < 0 ? bytes.length : first);
    // Each byte after the first adds over 2.4 digits, so this refuses before any slow work.
    if ((significant.length - 1) * 2.4 > Math.max(maxDigits, 20)) failDigits(reader, maxDigits);
    this.#integer(reader, bignumFromBytes(significant, tag === 3));
  }

  /** Opens an array or a map. Nothing is built, so no memory is charged. */
  #open(reader: Reader): number {
    const count = reader.head();
    reader.enter();
    reader.claim(count, reader.major === Major.Map);
    return count;
  }

  #array(reader: Reader): void {
    const count = this.#open(reader);
    const { memory } = reader;
    let index = 0;
    this.layout.open(reader, 0x5b);
    for (; reader.more(count, index); index++) {
      if (this.#settings.indent) this.layout.newLine(reader);
      try {
        this.#element(reader, memory);
      } catch (error) {
        throw reader.under(index, error);
      }
      this.#out.byte(0x2c);
    }
    this.layout.close(reader, 0x5d, index);
  }

  /** Prints the entries of an open map, or with `names` the values that belong to them. */
  #map(reader: Reader, count: number, names?: readonly string[]): void {
    const out = this.#out;
    const entries = this.#entries;
    const { layout } = this;
    const { indent, duplicateKeys, strict } = this.#settings;
    const hooks = reader.config.read;
    layout.open(reader, 0x7b);
    const base = entries.top;
    const bodyStart = out.offset;
    let keys = hooks.checkKey && new MapKeys();
    // The keys that are no strings. Equal ones may print differently, as 1 and 1.0 do.
    let others: Map<unknown, number> | undefined;
    let hasReplaced = false;
    let index = 0;
    for (; reader.more(count, index, true); index++) {
      const origin = reader.offset;
      const start = out.offset;
      if (indent) layout.newLine(reader);
      const isCopied = !names && !hooks.key && nextMajor(reader) === Major.Text && copyText(reader, out);
      let key: unknown = names ? names[index] : '';
      let equal: number | undefined;
      if (isCopied) keys?.check(reader, origin);
      else if (names) printString(names[index], out);
      else {
        keys ??= new MapKeys();
        key = this.#key(reader, keys);
        equal = others?.get(key);
      }
      const keyEnd = reader.offset;
      reader.start = origin;
      try {
        if (equal) entries.repeatKey(out, equal, start);
        const isOther = typeof key !== 'string';
        const entry = entries.add(out, base, start, isOther);
        if (entry < 0 && (equal || !(isOther || entries.isMarked(-entry)))) {
          if (duplicateKeys === 'refuse') reader.fail(InvalidError, 'duplicate-key', 'duplicate map key');
        } else if (entry < 0 && (duplicateKeys === 'refuse' || strict)) {
          reader.fail(UnacceptableItemError, 'key-collision', 'two keys become the same text');
        } else if (isOther) {
          keys?.add(reader, key);
          others = (others ?? new Map()).set(key, Math.abs(entry));
        }
        out.byte(0x3a);
        if (indent && !layout.keyDepth) out.byte(0x20);
        this.#element(reader, reader.memory);
        out.byte(0x2c);
        if (entry > 0) entries.finish(entry, out.offset);
        else if (duplicateKeys === 'first') out.offset = start;
        else {
          entries.replace(-entry, start, out.offset);
          hasReplaced = true;
        }
      } catch (error) {
        const { input } = reader;
        throw reader.under(
          isCopied ? decodeRange(input, origin + headSize(input[origin]), keyEnd) : key,
          error,
        );
      }
    }
    if (hasReplaced) entries.rewrite(out, base, bodyStart);
    entries.close(base);
    layout.close(reader, 0x7d, index);
  }

  /** Prints a key that cannot be copied, and returns the first key of its map that the codec takes for equal. */
  #key(reader: Reader, keys: MapKeys): unknown {
    const out = this.#out;
    const { offset: origin, config } = reader;
    const major = nextMajor(reader);
    const decoded = this.#decode(reader);
    keys.check(reader, origin);
    const key = config.read.key ? config.read.key(decoded, reader) : decoded;
    const isString = typeof key === 'string';
    if (isString && (major === Major.Text || key !== decoded)) {
      printString(key, out);
      return key;
    }
    const start = out.offset;
    seek(reader, origin);
    this.layout.keyDepth++;
    this.#value(reader);
    this.layout.keyDepth--;
    reader.start = origin;
    const isFieldName = isString || (major === Major.Bytes && this.#settings.bytesAsText);
    if (!isFieldName) this.#refuseIfStrict(reader, 'a key that is not text');
    if (out.output[start] !== 0x22) {
      // Its JSON is quoted behind itself, and then moved into place.
      const end = out.offset;
      printUtf8(out.view, start, end, out);
      out.output.copyWithin(start, end, out.offset);
      out.offset -= end - start;
    }
    // What tells such keys apart lasts as long as the item.
    this.#mayKeep ||= typeof key === 'object';
    return keys.firstEqual(reader, key, origin);
  }

  #substitute(reader: Reader, what: string): void {
    this.#refuseIfStrict(reader, what);
    printAscii('null', this.#out);
  }

  #refuseIfStrict(reader: Reader, what: string): void {
    if (this.#settings.strict) reader.fail(UnacceptableItemError, 'not-json', `JSON cannot hold ${what}`);
  }
}
