import { type Config, compareBytes, decode, InvalidError, type Reader, Writer } from '@cborkit/core';
import { isIntegerKind, kindOf } from '@cborkit/raw';
import { shortestNaN } from './nan.js';

/** Where a map's entry stands in the output, and where it stood in the input. */
interface Entry {
  key: Uint8Array;
  start: number;
  end: number;
  origin: number;
}

/** Copies an item into canonical form. No JavaScript value stands between, so every type is kept. */
export class Rewriter {
  readonly #writer: Writer;
  readonly #keepsFloats: boolean;

  constructor(config: Config, keepsFloats: boolean) {
    this.#writer = new Writer(config);
    this.#keepsFloats = keepsFloats;
  }

  rewrite(reader: Reader): Uint8Array {
    const writer = this.#writer;
    writer.offset = 0;
    writer.config.write.prefix?.(writer);
    const size = writer.offset;
    this.#item(reader);
    const bytes = writer.finish(true);
    const hadPrefix = size && !compareBytes(bytes.subarray(0, size), bytes.subarray(size, size * 2));
    return bytes.slice(hadPrefix ? size : 0);
  }

  readonly #item = (reader: Reader): void => {
    const writer = this.#writer;
    const initial = reader.peek();
    switch (initial >> 5) {
      case 0:
      case 1:
        return writer.integer(reader.integer());
      case 2:
        return writer.plainBytes(reader.bytes(true));
      case 3:
        return this.#text(reader.text());
      case 4:
        return this.#array(reader);
      case 5:
        return this.#map(reader);
      case 6:
        return this.#tagged(reader);
    }
    if (initial >= 0xf9 && initial <= 0xfb) this.#float(reader);
    else writer.simple(reader.head());
  };

  /** A codec may normalize text, but not make another type of it. */
  #text(text: string): void {
    const writer = this.#writer;
    const start = writer.offset;
    writer.text(text);
    if (writer.output[start] >> 5 === 3) return;
    writer.offset = start;
    writer.plainText(text);
  }

  #float(reader: Reader): void {
    const writer = this.#writer;
    const value = reader.float();
    if (!this.#keepsFloats && (writer.config.write.float || !Number.isNaN(value))) return writer.float(value);
    const item = reader.slice(reader.start, reader.offset, true);
    writer.config.write.checkFloat?.(value, writer);
    writer.raw(this.#keepsFloats ? item : shortestNaN(item));
  }

  #tagged(reader: Reader): void {
    const writer = this.#writer;
    const tag = reader.tag();
    if ((tag !== 2 && tag !== 3) || reader.peek() >> 5 !== 2) {
      writer.tag(tag);
      return reader.content(tag, this.#item);
    }
    // A bignum is the same number as the integer, which is its preferred form (RFC 8949 section 3.4.3).
    const bytes = reader.bytes(true);
    const first = bytes.findIndex((byte) => byte > 0);
    const magnitude = bytes.subarray(first < 0 ? bytes.length : first);
    if (magnitude.length > 8) return writer.tagged(tag, magnitude);
    const size = magnitude.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
    writer.integer(tag === 2 ? size : ~size);
  }

  /** Writes the head for the length as far as it is known, and returns what corrects it. */
  #open(major: number, count: number): (length: number) => void {
    const writer = this.#writer;
    const start = writer.offset;
    writer.head(major, Math.max(count, 0));
    return (length) => count < 0 && writer.patchHead(start, 1, major, length);
  }

  #array(reader: Reader): void {
    const count = reader.array();
    const close = this.#open(4, count);
    let index = 0;
    for (; reader.more(count, index); index++) {
      try {
        this.#item(reader);
      } catch (error) {
        throw reader.under(index, error);
      }
    }
    close(index);
    reader.leave();
  }

  #map(reader: Reader): void {
    const writer = this.#writer;
    const count = reader.map();
    const close = this.#open(5, count);
    const entries: Entry[] = [];
    while (reader.more(count, entries.length, true)) {
      const origin = reader.offset;
      const start = writer.offset;
      this.#item(reader);
      const key = writer.output.slice(start, writer.offset);
      reader.start = origin;
      writer.config.write.checkKey?.(key, writer);
      try {
        this.#item(reader);
      } catch (error) {
        throw reader.under(nameOf(key), error);
      }
      entries.push({ key, start, end: writer.offset, origin });
    }
    if (entries.length > 1) this.#sort(entries, reader);
    close(entries.length);
    reader.leave();
  }

  #sort(entries: Entry[], reader: Reader): void {
    const writer = this.#writer;
    const compare = writer.config.write.compareKeys ?? compareBytes;
    const sorted = entries.toSorted((a, b) => compare(a.key, b.key));
    const repeated = sorted.find(({ key }, index) => index && !compareBytes(key, sorted[index - 1].key));
    if (repeated) {
      reader.start = repeated.origin;
      throw reader.under(
        nameOf(repeated.key),
        new InvalidError('duplicate map key', { code: 'duplicate-key' }),
      );
    }
    if (sorted.every((entry, index) => entry === entries[index])) return;
    const base = entries[0].start;
    const body = writer.output.slice(base, writer.offset);
    writer.offset = base;
    for (const { start, end } of sorted) writer.raw(body.subarray(start - base, end - base));
  }
}

/** A key as an error's path shows it. */
const nameOf = (key: Uint8Array) =>
  kindOf(key) === 'text' || isIntegerKind(kindOf(key)) ? decode(key) : key;
