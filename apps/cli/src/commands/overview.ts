import { CborError, type Codec, compareBytes, decoderFor, InvalidError, Writer } from '@cborkit/core';
import { toHex } from '@cborkit/core/kit';
import { readInput } from '@cborkit/diagnostic';
import { jsonToCbor } from '@cborkit/json';
import { loadCodec } from '../codec.js';
import { attempt } from '../failure.js';
import type { Flags } from '../flags.js';
import { readCbor } from '../input/cbor.js';
import { faultIn } from '../input/digits.js';
import { opensAsJson, readJson } from '../input/json.js';
import { isPastedCbor, type Operand } from '../input/operands.js';
import { hasPipedInput } from '../input/piped.js';
import { type Source, textSource, withSource } from '../input/source.js';
import { sampleText } from '../input/text.js';
import { convertItems } from '../items.js';
import { notationPrinter } from '../output/formats.js';
import type { Output } from '../output/output.js';
import { nothing } from '../output/pieces.js';
import { counted } from '../output/terminal.js';

const example = `{
  "station": "Tromsø",
  "serial": 18446744073709551615,
  "online": true,
  "readings": [{ "hour": 6, "celsius": -3.5 }, { "hour": 7, "celsius": -2.0 }],
  "note": null
}`;

const previewLines = 40;
const previewWidth = 110;
const previewBytes = 32;
const previewLength = 65_536;

async function isJson(source: Source, { from }: Flags): Promise<boolean> {
  if (from !== 'auto') return from === 'json';
  if (/\.(jsonl?|ndjson)$/i.test(source.name)) return true;
  if (/\.(cbor|hex|b64)$/i.test(source.name)) return false;
  const start = await source.peek(4096);
  if (opensAsJson(start)) return true;
  if (source.text !== undefined && isPastedCbor(source.text, 'auto')) return false;
  const [line] = sampleText(start).trim().split('\n', 1);
  const fault = attempt(() => jsonToCbor(line));
  // A long string is cut here. It is JSON if it has what neither hex nor base64 can.
  if (fault instanceof CborError)
    return !source.hasEnded && fault.code === 'json-truncated' && /^"[^"]*[^\w\s+/=:\\"-]/.test(line);
  // Long hex may start with decimal digits alone.
  if (!source.hasEnded) return !/^\d+\s*$/.test(line);
  const cbor = attempt(() => readInput(start));
  if (cbor instanceof CborError ? cbor.code !== 'ambiguous-input' : faultIn(cbor.bytes)) return true;
  const formats = cbor instanceof CborError ? 'binary, hex or base64' : cbor.format;
  throw new InvalidError(`the input could be JSON or CBOR; say which with --from json or --from ${formats}`, {
    code: 'ambiguous-input',
  });
}

/** The first lines of notation, with long ones cut. */
function previewOf(text: string): { lines: string[]; isCut: boolean } {
  const all = text.trimEnd().split('\n');
  const lines = all
    .slice(0, previewLines)
    .map((line) => (line.length > previewWidth ? `${line.slice(0, previewWidth - 3)}...` : line));
  return { lines, isCut: all.length > previewLines || lines.some((line, index) => line !== all[index]) };
}

async function describe(source: Source, flags: Flags, codec: Codec, output: Output): Promise<void> {
  const { format, chunks } = (await isJson(source, flags))
    ? { format: 'JSON', chunks: readJson(source, flags, codec) }
    : await readCbor(source, flags);
  const decoder = decoderFor(codec.config, (reader) => {
    const start = reader.offset;
    return { value: codec.read(reader), item: reader.slice(start, reader.offset, true) };
  });
  const notation = notationPrinter(flags, 2, codec.config);
  const writer = new Writer(codec.config);
  let [text, hex, size, changed, shown] = ['', '', 0, 0, 0];
  const count = await convertItems(chunks, decoder, output, ({ value, item }) => {
    writer.item(value, codec.write);
    if (compareBytes(writer.finish(true), item)) changed++;
    if (size < previewBytes) hex += toHex(item.subarray(0, previewBytes - size));
    size += item.length;
    if (shown++ > previewLines || text.length > previewLength) return nothing;
    for (const piece of notation(item)) {
      text += piece;
      if (text.length > previewLength) break;
    }
    return nothing;
  });
  const { lines, isCut } = previewOf(text);
  const outcome = changed ? `other bytes for ${counted(changed, 'item')}` : 'the same bytes';
  const command = format === 'JSON' ? 'cborkit from-json FILE | cborkit diag' : 'cborkit diag FILE';
  const report = [
    ...(count ? [...lines, ...(isCut ? [`... (for all of it: ${command})`] : []), ''] : []),
    `Input       ${source.name}: ${format}, ${counted(source.size, 'byte')}`,
    `CBOR        ${counted(count, 'item')}, ${counted(size, 'byte')}`,
    `Hex         ${hex}${size > previewBytes ? '...' : ''}`,
    `Round trip  decoding and encoding again gives ${outcome}`,
  ];
  await output.write(report.map((line) => `${line}\n`));
}

/** Takes a file, piped input or else an example through the codec, and shows the result. */
export async function overview([given]: Operand[], flags: Flags, output: Output): Promise<void> {
  const codec = await loadCodec(flags);
  const operand = given ?? ((await hasPipedInput()) && { path: '-' });
  if (operand) return withSource(operand, flags, (source) => describe(source, flags, codec, output));
  await describe(textSource('an example', example), { ...flags, from: 'json' }, codec, output);
  await output.write(['\nGive a JSON or CBOR file, or - for stdin. --help lists the commands.\n']);
}
