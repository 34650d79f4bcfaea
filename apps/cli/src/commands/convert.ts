import { canonicalizer, type Rewritten } from '../canonical/decoder.js';
import { hasPolicy, loadCodec, resolving } from '../codec.js';
import { advising, within } from '../failure.js';
import type { Flags } from '../flags.js';
import { readCbor } from '../input/cbor.js';
import { jsonAdvice, readJson } from '../input/json.js';
import { readNotation } from '../input/notation.js';
import { cborOperands, textOperands } from '../input/operands.js';
import { eachSource } from '../input/source.js';
import { convertItems, exactBytes } from '../items.js';
import { byteFormat, type Format, indentFor, notationFormat, notationPrinter } from '../output/formats.js';
import { jsonOutput } from '../output/json.js';
import type { Output } from '../output/output.js';
import { lineOf, type Render } from '../output/pieces.js';
import { loadSchema, type Schema } from '../schema.js';

/** Notation with the schema's names. An item that does not match is printed without them, and then reported. */
const namedFormat = (schema: Schema, print: ReturnType<typeof notationPrinter>): Format =>
  function* (item, origin) {
    const names = schema.namesIn(item);
    yield* print(item, item, names);
    if (!names.size) schema.check(item, origin);
  };

export async function diag(files: string[], flags: Flags, output: Output): Promise<void> {
  const codec = await loadCodec(flags);
  const decoder = exactBytes(codec, hasPolicy(flags));
  const schema = await loadSchema(flags, codec);
  const indent = indentFor(flags, output);
  const format = schema
    ? namedFormat(schema, notationPrinter(flags, indent, codec.config))
    : notationFormat(flags, indent, codec.config);
  await eachSource(cborOperands(files, flags), flags, async (source) =>
    convertItems((await readCbor(source, flags)).chunks, decoder, output, format),
  ).catch((error) => {
    const advice = 'cborkit explain shows what is readable';
    throw advising(error, { truncated: advice, 'bad-head': advice, 'bad-chunk': advice });
  });
}

export async function toJson(files: string[], flags: Flags, output: Output): Promise<void> {
  const codec = await loadCodec(flags);
  const decoder = jsonOutput(resolving(codec), flags, indentFor(flags, output));
  await eachSource(cborOperands(files, flags), flags, async (source) =>
    convertItems((await readCbor(source, flags)).chunks, decoder, output, lineOf),
  ).catch((error) => {
    throw advising(error, jsonAdvice);
  });
}

export async function fromJson(files: string[], flags: Flags, output: Output): Promise<void> {
  const codec = await loadCodec(flags, { strict: true });
  const format = byteFormat(flags, output);
  await eachSource(textOperands(files), flags, (source) =>
    convertItems(readJson(source, flags, codec), exactBytes(codec, false), output, format),
  );
}

export async function fromDiag(files: string[], flags: Flags, output: Output): Promise<void> {
  const codec = await loadCodec(flags, { strict: true });
  const decoder = exactBytes(codec, hasPolicy(flags));
  const format = byteFormat(flags, output);
  await eachSource(textOperands(files), flags, (source) =>
    convertItems(readNotation(source, codec.config), decoder, output, format),
  );
}

export async function canonicalize(files: string[], flags: Flags, output: Output): Promise<void> {
  const codec = await loadCodec(flags, { strict: true });
  const { decoder, settle } = canonicalizer(codec, flags);
  const format = byteFormat(flags, output);
  // Only reading shows whether a tag's content is as its extension demands.
  const checker = hasPolicy(flags) ? exactBytes(codec, true) : undefined;
  const render: Render<Rewritten> = (rewritten, origin) => {
    const canonical = settle(rewritten);
    try {
      checker?.decode(canonical);
    } catch (error) {
      throw within('in canonical form', error);
    }
    return format(canonical, origin);
  };
  render.drain = format.drain;
  await eachSource(cborOperands(files, flags), flags, async (source) =>
    convertItems((await readCbor(source, flags)).chunks, decoder, output, render),
  );
}
