import { type Codec, compareBytes, Reader, Writer } from '@cborkit/core';
import { toHex } from '@cborkit/core/kit';
import { diagnoseChunks } from '@cborkit/diagnostic';
import { jsonDecoder } from '@cborkit/json';
import type { Request, Result } from '../protocol.js';
import { codecFor } from './codec.js';
import { Inspector } from './inspect.js';
import { problemOf } from './problem.js';

/** How much of a result is shown. A saved one is whole. */
const shownLength = 20_000;
/** Shared values can spell out to far more text than a page can hold. */
const savedLength = 256e6;
const fileNames = {
  value: 'decoded.txt',
  encoded: 'encoded.cbor',
  diagnostic: 'diagnostic.edn',
  json: 'converted.json',
};

function* itemsOf<Value>(
  bytes: Uint8Array,
  decoder: Pick<Codec, 'config'> & { read(reader: Reader): Value },
) {
  const reader = new Reader(decoder.config, bytes);
  while (reader.offset < bytes.length) yield reader.item(decoder.read);
}

function* decodedText(values: unknown[], room: number) {
  const inspector = new Inspector(room);
  for (const value of values) yield `${inspector.show(value)}\n`;
}

function* jsonText(bytes: Uint8Array, codec: Codec, isSequence: boolean) {
  for (const json of itemsOf(bytes, jsonDecoder({ codec, indent: isSequence ? 0 : 2 }))) yield `${json}\n`;
}

const diagnosticText = (bytes: Uint8Array, comments?: Map<number, string>) =>
  diagnoseChunks(bytes, {
    indent: 2,
    indicators: true,
    ascii: false,
    embedded: 'tagged',
    sequence: true,
    comments,
  });

function encodeAll(values: unknown[], codec: Codec): Uint8Array<ArrayBuffer> {
  const writer = new Writer(codec.config);
  for (const value of values) writer.item(value, codec.write);
  return writer.finish();
}

function* encodedText(encoded: Uint8Array, input: Uint8Array) {
  const verdict = compareBytes(encoded, input)
    ? `differs from the input's ${input.length}`
    : 'the same as the input';
  yield `# ${encoded.length} bytes, ${verdict}\n`;
  for (let at = 0; at < encoded.length; at += 16) {
    yield `${toHex(encoded.subarray(at, at + 16)).replace(/..(?!$)/g, '$& ')}\n`;
  }
}

function shown(pieces: Iterable<string>): string {
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length > shownLength) return `${text.slice(0, shownLength)}\n… Save gives the whole result.`;
  }
  return text;
}

/** Takes the bytes through the chosen codec, and shows them in the chosen view. */
export function resultOf(
  bytes: Uint8Array,
  { choice, view, saves }: Request,
  names?: Map<number, string>,
): Result {
  let codec: Codec | undefined;
  let values: unknown[] = [];
  let refusal: Result['refusal'];
  try {
    codec = codecFor(choice);
    values = [...itemsOf(bytes, codec)];
  } catch (error) {
    refusal = problemOf(error);
  }
  const deliver = (pieces: Iterable<string>, whole?: Uint8Array<ArrayBuffer>): Result =>
    saves
      ? { text: '', file: new File(whole ? [whole] : [...pieces], fileNames[view]) }
      : { text: shown(pieces), refusal };
  try {
    if (view === 'diagnostic') return deliver(diagnosticText(bytes, names));
    if (!codec || refusal || !values.length) return { text: '', refusal, failure: refusal };
    if (view === 'json') return deliver(jsonText(bytes, codec, values.length > 1));
    if (view === 'value') return deliver(decodedText(values, saves ? savedLength : shownLength * 2));
    const encoded = encodeAll(values, codec);
    return deliver(encodedText(encoded, bytes), encoded);
  } catch (error) {
    return { text: '', refusal, failure: problemOf(error) };
  }
}
