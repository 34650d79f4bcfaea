import { asBytes, EncodeError, encodeKeys, type ItemEncoder, type WriteItem, Writer } from '@cborkit/core';
import { blankObject, Initial, locateWrite, Major } from '@cborkit/core/kit';
import { determinism } from '@cborkit/deterministic';
import { encoderOf } from './options.js';
import { copyOf } from './state.js';

type Bytes = Uint8Array<ArrayBuffer>;

const majors: { readonly bytes: 2; readonly text: 3; readonly array: 4; readonly map: 5 } = {
  bytes: Major.Bytes,
  text: Major.Text,
  array: Major.Array,
  map: Major.Map,
};
const indefinite = 31;

interface Open {
  readonly major: number;
  /** How many items it holds so far, keys and values both counted. */
  count: number;
}

/**
 * Writes arrays, maps and strings of indefinite length. Each call returns the bytes to send next, so it
 * suits any sink. A call that fails changes nothing.
 */
export class PieceWriter<Default = unknown> {
  readonly #encoder: ItemEncoder<Default>;
  #writer: Writer;
  readonly #open: Open[] = [];
  /** The first half of a surrogate pair that ended the last piece of text. */
  #held = '';

  constructor(codec?: ItemEncoder<Default>) {
    this.#encoder = encoderOf(codec);
    this.#writer = new Writer(this.#encoder.config);
  }

  /** How many arrays, maps and strings are open. The output is complete when this is 0. */
  get depth(): number {
    return this.#open.length;
  }

  /** Opens an array, a map or a string, inside `tag` if one is given. */
  begin(kind: keyof typeof majors, tag?: number | bigint): Bytes {
    const bytes = this.#emit(this.#encoder, undefined, (_, writer) => {
      if (!Object.hasOwn(majors, kind)) failPiece(writer, 'the kind is array, map, bytes or text');
      if (this.#major === Major.Bytes || this.#major === Major.Text)
        failPiece(writer, 'a string holds only its own pieces');
      const { facet, write: hooks } = writer.config;
      if (facet(determinism) || hooks.compareKeys) {
        const message = 'a codec that is deterministic or orders keys needs the whole item';
        writer.fail(EncodeError, 'indefinite-length', message);
      }
      if (!this.depth) hooks.prefix?.(writer);
      if (tag !== undefined) writer.tag(tag);
      if (majors[kind] > Major.Text) writer.enter();
      writer.byte((majors[kind] << 5) | indefinite);
    });
    this.#count();
    this.#open.push({ major: majors[kind], count: 0 });
    return bytes;
  }

  /** Writes an item: in a map, keys and values in turn. In a string, writes a piece of it. */
  write<Value = Default>(value: Value, codec?: ItemEncoder<Value>): Bytes {
    const encoder =
      codec === undefined ? (this.#encoder as ItemEncoder as ItemEncoder<Value>) : encoderOf(codec);
    const major = this.#major;
    if (major === Major.Bytes) return this.#emit(encoder, value, writeBytesPiece);
    if (major === Major.Text) return this.#textPiece(value);
    const isKey = major === Major.Map && !this.#isValueDue;
    const writeKey: WriteItem<Value> = (key, writer) =>
      writer.key(encodeKeys(writer, [key], codec?.write)[0]);
    const bytes = this.#emit(encoder, value, isKey ? writeKey : encoder.write, true);
    this.#count();
    return bytes;
  }

  /** Closes what was last opened. */
  end(): Bytes {
    if (!this.depth || this.#isValueDue) {
      throw new EncodeError(this.depth ? 'a key has no value' : 'nothing is open', { code: 'bad-piece' });
    }
    const bytes = this.#emit(this.#encoder, this.#held, (held, writer) => {
      if (held) writer.plainText(held);
      writer.byte(Initial.Break);
    });
    this.#held = '';
    this.#open.pop();
    if (!this.depth) this.#writer.context = blankObject();
    return bytes;
  }

  get #major(): number | undefined {
    return this.#open.at(-1)?.major;
  }

  get #isValueDue(): boolean {
    return this.#major === Major.Map && (this.#open.at(-1) as Open).count % 2 === 1;
  }

  #count(): void {
    const open = this.#open.at(-1);
    if (open) open.count++;
  }

  // A chunk may not end inside a character, so half a surrogate pair waits for the next piece.
  #textPiece(piece: unknown): Bytes {
    let held = '';
    const bytes = this.#emit(this.#encoder, piece, (_, writer) => {
      if (typeof piece !== 'string') failPiece(writer, 'a piece of text is a string');
      const text = this.#held + piece;
      if (text.charCodeAt(text.length - 1) >> 10 === 0x36) held = text.slice(-1);
      writer.plainText(held ? text.slice(0, -1) : text);
    });
    this.#held = held;
    return bytes;
  }

  /** Writes a whole item, or a piece that is none. The parts of one top-level item share a context. */
  #emit<Value>(
    { config }: Pick<ItemEncoder, 'config'>,
    value: Value,
    write: WriteItem<Value>,
    isItem = false,
  ): Bytes {
    const { context, sequence } = this.#writer;
    if (this.#writer.config !== config) this.#writer = new Writer(config);
    const writer = this.#writer;
    const before = { context: copyOf(context), sequence: copyOf(sequence) };
    Object.assign(writer, { context, sequence, depth: this.depth });
    try {
      if (isItem) writer.item(value, write);
      else locateWrite(writer, value, write);
    } catch (error) {
      // Finishing lets go of a buffer that has grown.
      Object.assign(writer, before).finish();
      throw error;
    }
    return writer.finish();
  }
}

function writeBytesPiece(piece: unknown, writer: Writer): void {
  writer.plainBytes(asBytes(piece) ?? failPiece(writer, 'a piece of bytes is a Uint8Array'));
}

function failPiece(writer: Writer, message: string): never {
  writer.fail(EncodeError, 'bad-piece', message);
}
