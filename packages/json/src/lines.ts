import { LimitError, Reader, TypeMismatchError, Writer } from '@cborkit/core';
import { locate } from '@cborkit/core/kit';
import { Parser } from './from-json/parser.js';
import { Utf8Pieces } from './from-json/pieces.js';
import type { JsonInput } from './from-json/source.js';
import { checked, isLimit, type JsonOptions, settle } from './options.js';
import { Printer } from './to-json/printer.js';

export interface JsonLinesOptions extends Omit<JsonOptions, 'indent'> {
  /** Bytes in one line of JSON, which is all that a stream holds at a time. Default: 128 MiB. */
  maxLineSize?: number;
}

// The room for a longer line is let go once it is converted.
const keptSize = 262_144;

const lineRules = { indent: [0], maxLineSize: isLimit };

const isBlank = (line: Uint8Array) =>
  line.every(
    (byte, at) =>
      byte === 0x20 ||
      byte === 0x0d ||
      byte === 0x09 ||
      (at < 3 && line[0] === 0xef && line[1] === 0xbb && line[2] === 0xbf),
  );

/** Cuts pieces of text into lines, and writes one item for each line that is not blank. */
class LineConverter {
  readonly writer: Writer;
  readonly #source: Utf8Pieces;
  readonly #parser: Parser;
  readonly #maxLineSize: number;
  /** The start of a line whose end has not come yet. */
  #held = new Uint8Array();
  #heldSize = 0;
  #line = 1;

  constructor(owner: string, options: JsonLinesOptions) {
    const given = checked(owner, options, lineRules);
    const settings = settle(given);
    this.writer = new Writer(settings.config);
    this.#parser = new Parser(settings);
    this.#source = new Utf8Pieces(settings.config, this.#parser.scratch);
    this.#maxLineSize = given.maxLineSize ?? 2 ** 27;
  }

  push(piece: JsonInput, isLast: boolean): void {
    const bytes = this.#source.push(piece, isLast);
    let start = 0;
    for (let end = bytes.indexOf(0x0a); end >= 0; end = bytes.indexOf(0x0a, start)) {
      this.#convert(bytes, start, end);
      start = end + 1;
    }
    if (isLast) this.#convert(bytes, start, bytes.length);
    else this.#hold(bytes.subarray(start));
  }

  #convert(bytes: Uint8Array, start: number, end: number): void {
    // Always a plain array, so that the parser meets one kind whatever the source yields.
    let line = new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
    if (this.#heldSize) {
      this.#hold(line);
      line = this.#held.subarray(0, this.#heldSize);
      this.#heldSize = 0;
      if (line.length > keptSize) this.#held = new Uint8Array();
    }
    this.#checkSize(line.length);
    if (!isBlank(line)) this.writer.item(line, this.#writeLine);
    this.#line++;
  }

  readonly #writeLine = (line: Uint8Array, writer: Writer) => this.#parser.write(line, writer, this.#line);

  // Copies, since a source may reuse its buffer.
  #hold(bytes: Uint8Array): void {
    const size = this.#heldSize + bytes.length;
    this.#checkSize(size);
    if (size > this.#held.length) {
      const larger = new Uint8Array(Math.min(size * 2, this.#maxLineSize));
      larger.set(this.#held.subarray(0, this.#heldSize));
      this.#held = larger;
    }
    this.#held.set(bytes, this.#heldSize);
    this.#heldSize = size;
  }

  #checkSize(size: number): void {
    if (size <= this.#maxLineSize) return;
    const message = `line ${this.#line} is over maxLineSize (${this.#maxLineSize})`;
    throw Object.assign(new LimitError(message, { code: 'max-line-size' }), { line: this.#line, column: 1 });
  }
}

/**
 * Converts JSON Lines to a CBOR sequence (RFC 8742). Blank lines are skipped.
 *
 * @param lines One JSON text on each line, as a string or as bytes.
 * @param options Those of `jsonToCbor`, and `maxLineSize`.
 * @example
 * jsonLinesToCbor('1\n[2]\n'); // 01 81 02
 */
export function jsonLinesToCbor(lines: JsonInput, options: JsonLinesOptions = {}): Uint8Array<ArrayBuffer> {
  const converter = new LineConverter('jsonLinesToCbor', options);
  converter.push(lines, true);
  return converter.writer.finish();
}

/**
 * Converts JSON Lines, in chunks cut anywhere, to a CBOR sequence, in chunks of whole items. The lines
 * before a faulty one come out ahead of the error.
 *
 * @param source The chunks, as strings or as bytes.
 * @param options The same as for `jsonLinesToCbor`.
 * @example
 * for await (const chunk of jsonLinesToCborStream(process.stdin)) socket.write(chunk);
 */
export function jsonLinesToCborStream(
  source: AsyncIterable<JsonInput> | Iterable<JsonInput> | ReadableStream<JsonInput>,
  options: JsonLinesOptions = {},
): AsyncGenerator<Uint8Array<ArrayBuffer>, void, undefined> {
  const converter = new LineConverter('jsonLinesToCborStream', options);
  return convertChunks(chunksOf(source), converter);
}

async function* convertChunks(
  chunks: AsyncIterable<JsonInput> | Iterable<JsonInput>,
  converter: LineConverter,
) {
  function* convert(chunk: JsonInput, isLast: boolean) {
    try {
      converter.push(chunk, isLast);
    } finally {
      const items = converter.writer.finish();
      if (items.length) yield items;
    }
  }
  for await (const chunk of chunks) yield* convert(chunk, false);
  yield* convert(new Uint8Array(), true);
}

function chunksOf(source: AsyncIterable<JsonInput> | Iterable<JsonInput> | ReadableStream<JsonInput>) {
  // A whole text is iterable too, but by character or by number.
  if (typeof source === 'string' || ArrayBuffer.isView(source)) return [source as JsonInput];
  const object = Object(source);
  if (object[Symbol.asyncIterator] || object[Symbol.iterator]) return source as AsyncIterable<JsonInput>;
  if (object.getReader) return readAll(object);
  throw new TypeMismatchError('expected an iterable of chunks or a ReadableStream', {
    code: 'not-json-text',
  });
}

// Some browsers cannot iterate a ReadableStream.
async function* readAll(stream: ReadableStream<JsonInput>) {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel();
  }
}

/**
 * Converts a CBOR sequence to JSON Lines. To stream it, give `jsonDecoder()` to `decodeStream`.
 *
 * @param bytes Any number of items.
 * @param options Those of `cborToJson`, except `indent`.
 * @example
 * cborToJsonLines(Uint8Array.of(1, 0x81, 2)); // '1\n[2]\n'
 */
export function cborToJsonLines(
  bytes: Uint8Array | ArrayBuffer,
  options: Omit<JsonOptions, 'indent'> = {},
): string {
  const settings = settle(checked('cborToJsonLines', options, { indent: [0] }));
  const reader = new Reader(settings.config, bytes ?? (null as never));
  const printer = new Printer(settings);
  const { layout } = printer;
  // All lines go into one buffer, since a string for each could take many times their size.
  const printLine = () => {
    printer.print(reader);
    layout.out.byte(0x0a);
    layout.checkSize(reader);
  };
  while (reader.offset < reader.input.length) reader.item(printLine);
  return locate(reader, () => layout.finish(reader));
}
