import { asBytes, EncodeError, encodeKeys, type ItemEncoder, type WriteItem, Writer } from '@cborkit/core';
import { encoderOf } from './options.js';

type Bytes = Uint8Array<ArrayBuffer>;

const majors = { bytes: 2, text: 3, array: 4, map: 5 } as const;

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
      if (this.#major === 2 || this.#major === 3) failPiece(writer, 'a string holds only its own pieces');
      if (writer.config.write.compareKeys) {
        writer.fail(EncodeError, 'indefinite-length', 'a deterministic codec writes no indefinite lengths');
      }
      if (tag !== undefined) writer.tag(tag);
      if (majors[kind] > 3) writer.enter();
      writer.byte((majors[kind] << 5) | 31);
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
    if (major === 2) return this.#emit(encoder, value, writeBytesPiece);
    if (major === 3) return this.#textPiece(value);
    const isKey = major === 5 && !this.#isValueDue;
    const bytes = this.#emit(encoder, value, (_, writer) => {
      if (isKey) writer.key(encodeKeys(writer, [value], codec?.write)[0]);
      else encoder.write(value, writer);
    });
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
      writer.byte(0xff);
    });
    this.#held = '';
    this.#open.pop();
    return bytes;
  }

  get #major(): number | undefined {
    return this.#open.at(-1)?.major;
  }

  get #isValueDue(): boolean {
    return this.#major === 5 && (this.#open.at(-1) as Open).count % 2 === 1;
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

  #emit<Value>({ config }: Pick<ItemEncoder, 'config'>, value: Value, write: WriteItem<Value>): Bytes {
    if (this.#writer.config !== config) this.#writer = new Writer(config);
    const writer = this.#writer;
    writer.depth = this.depth;
    writer.item(value, write);
    return writer.finish();
  }
}

function writeBytesPiece(piece: unknown, writer: Writer): void {
  writer.plainBytes(asBytes(piece) ?? failPiece(writer, 'a piece of bytes is a Uint8Array'));
}

function failPiece(writer: Writer, message: string): never {
  writer.fail(EncodeError, 'bad-piece', message);
}
