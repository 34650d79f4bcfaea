import { jsonDecoder } from '@cborkit/json';
import { canonicalDecoder } from '../canonical/decoder.js';
import { hasPolicy, loadCodec } from '../codec.js';
import { advising, within } from '../failure.js';
import type { Flags } from '../flags.js';
import { readCbor } from '../input/cbor.js';
import { jsonAdvice, readJson } from '../input/json.js';
import { readNotation } from '../input/notation.js';
import { cborOperands, textOperands } from '../input/operands.js';
import { eachSource } from '../input/source.js';
import { convertItems, exactBytes } from '../items.js';
import { byteFormat, indentFor, notationFormat } from '../output/formats.js';
import type { Output } from '../output/output.js';

export async function diag(files: string[], flags: Flags, output: Output): Promise<void> {
  const codec = await loadCodec(flags);
  const decoder = exactBytes(codec, hasPolicy(flags));
  const format = notationFormat(flags, indentFor(flags, output), codec.config);
  await eachSource(cborOperands(files, flags), flags, async (source) =>
    convertItems((await readCbor(source, flags)).chunks, decoder, output, format),
  ).catch((error) => {
    const advice = 'cborkit explain shows what is readable';
    throw advising(error, { truncated: advice, 'bad-head': advice, 'bad-chunk': advice });
  });
}

export async function toJson(files: string[], flags: Flags, output: Output): Promise<void> {
  const codec = await loadCodec(flags);
  const decoder = jsonDecoder({ codec, strict: flags.strict, indent: indentFor(flags, output) });
  await eachSource(cborOperands(files, flags), flags, async (source) =>
    convertItems((await readCbor(source, flags)).chunks, decoder, output, (json) => [json, '\n']),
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
  const decoder = canonicalDecoder(codec, flags);
  const format = byteFormat(flags, output);
  await eachSource(cborOperands(files, flags), flags, async (source) =>
    convertItems((await readCbor(source, flags)).chunks, decoder, output, ({ canonical }) => {
      try {
        // Only reading shows whether a tag's content is as its extension demands.
        if (hasPolicy(flags)) codec.decode(canonical);
      } catch (error) {
        throw within('in canonical form', error);
      }
      return format(canonical);
    }),
  );
}
