import { type Config, compareBytes, decode, InvalidError, type Reader, Writer } from '@cborkit/core';
import { bignumFromBytes, Cost, kindOfInitial, Major, nextKind, nextMajor, refund } from '@cborkit/core/kit';
import { isIntegerKind, kindOf } from '@cborkit/raw';
import { shortestNaN } from './nan.js';

/** Where a map's entry stands in the output, and where it stood in the input. */
interface Entry {
  start: number;
  keyEnd: number;
  end: number;
  origin: number;
}

/** Copies an item into canonical form. No JavaScript value stands between, so every type is kept. */
export class Rewriter {
  /** Whether the last item had a map whose entries changed places. */
  hasReordered = false;
  readonly #writer: Writer;
  readonly #keepsFloats: boolean;

  constructor(config: Config, keepsFloats: boolean) {
    this.#writer = new Writer(config);
    this.#keepsFloats = keepsFloats;
  }

  rewrite(reader: Reader): Uint8Array {
    const writer = this.#writer;
    writer.offset = 0;
    this.hasReordered = false;
    writer.config.write.prefix?.(writer);
    const size = writer.offset;
    this.#item(reader);
    const bytes = writer.finish(true);
    const hadPrefix = size && !compareBytes(bytes.subarray(0, size), bytes.subarray(size, size * 2));
    return bytes.slice(hadPrefix ? size : 0);
  }

  readonly #item = (reader: Reader): void => {
    const writer = this.#writer;
    const { memory } = reader;
    const kind = nextKind(reader);
    if (kind === 'uint' || kind === 'nint') writer.integer(reader.integer());
    else if (kind === 'bytes') writer.plainBytes(reader.bytes(true));
    else if (kind === 'text') this.#text(reader.text());
    else if (kind === 'array') this.#array(reader);
    else if (kind === 'map') this.#map(reader);
    else if (kind === 'tag') this.#tagged(reader);
    else if (kind === 'float') this.#float(reader);
    else writer.simple(reader.head());
    // Nothing of an item stays on the heap once it is written.
    refund(reader, memory);
  };

  /** A codec may normalize text, but not make another type of it. */
  #text(text: string): void {
    const writer = this.#writer;
    const start = writer.offset;
    writer.text(text);
    if (kindOfInitial(writer.output[start]) === 'text') return;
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
    if ((tag !== 2 && tag !== 3) || nextMajor(reader) !== Major.Bytes) {
      writer.tag(tag);
      return reader.content(tag, this.#item);
    }
    // A bignum is the same number as the integer, which is its preferred form (RFC 8949 section 3.4.3).
    const bytes = reader.bytes(true);
    const first = bytes.findIndex((byte) => byte > 0);
    const magnitude = bytes.subarray(first < 0 ? bytes.length : first);
    if (magnitude.length > 8) return writer.tagged(tag, magnitude);
    writer.integer(bignumFromBytes(magnitude, tag === 3));
  }

  /** Writes the head for the length as far as it is known, and returns what corrects it. */
  #open(major: number, count: number): (length: number) => void {
    const writer = this.#writer;
    const start = writer.offset;
    writer.head(major, Math.max(count, 0));
    return (length) => count < 0 && writer.patchHead(start, 1, major, length);
  }

  #array(reader: Reader): void {
    const count = reader.head();
    reader.enter();
    reader.claim(count, false);
    const close = this.#open(Major.Array, count);
    const { memory } = reader;
    let index = 0;
    for (; reader.more(count, index); index++) {
      refund(reader, memory);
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
    const close = this.#open(Major.Map, count);
    const entries: Entry[] = [];
    while (reader.more(count, entries.length, true)) {
      const origin = reader.offset;
      const start = writer.offset;
      this.#item(reader);
      const keyEnd = writer.offset;
      reader.start = origin;
      reader.charge(Cost.Instance);
      writer.config.write.checkKey?.(writer.output.subarray(start, keyEnd), writer);
      try {
        this.#item(reader);
      } catch (error) {
        throw reader.under(nameOf(writer.output.subarray(start, keyEnd)), error);
      }
      entries.push({ start, keyEnd, end: writer.offset, origin });
    }
    if (entries.length > 1) this.#sort(entries, reader);
    close(entries.length);
    reader.leave();
  }

  #sort(entries: Entry[], reader: Reader): void {
    const writer = this.#writer;
    const { output } = writer;
    const keyOf = ({ start, keyEnd }: Entry) => output.subarray(start, keyEnd);
    const { compareKeys } = writer.config.write;
    const bytewise = (a: Entry, b: Entry) => compareInPlace(output, a, b);
    const sorted = entries.toSorted(compareKeys ? (a, b) => compareKeys(keyOf(a), keyOf(b)) : bytewise);
    const repeated = sorted.find((entry, index) => index && !bytewise(entry, sorted[index - 1]));
    if (repeated) {
      reader.start = repeated.origin;
      const error = new InvalidError('duplicate map key', { code: 'duplicate-key' });
      throw reader.under(nameOf(keyOf(repeated)), error);
    }
    if (sorted.some((entry, index) => entry !== entries[index])) this.#reorder(sorted, entries[0].start);
  }

  /** Copies the entries in order to the free end of the buffer, and back. */
  #reorder(sorted: Entry[], base: number): void {
    const writer = this.#writer;
    this.hasReordered = true;
    writer.reserve(writer.offset - base);
    const { output, offset } = writer;
    let to = offset;
    for (const { start, end } of sorted) {
      output.copyWithin(to, start, end);
      to += end - start;
    }
    output.copyWithin(base, offset, to);
  }
}

/** The bytewise order of two keys. Fast, because it makes no view of either. */
function compareInPlace(bytes: Uint8Array, a: Entry, b: Entry): number {
  // No item is the start of another, so keys that agree as far as one of them goes are equal.
  for (let left = a.start, right = b.start; left < a.keyEnd; left++, right++) {
    if (bytes[left] !== bytes[right]) return bytes[left] - bytes[right];
  }
  return 0;
}

/** A key as an error's path shows it. */
const nameOf = (key: Uint8Array) =>
  kindOf(key) === 'text' || isIntegerKind(kindOf(key)) ? decode(key) : key;
