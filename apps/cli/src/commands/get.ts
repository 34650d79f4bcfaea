import { type Codec, decoderFor } from '@cborkit/core';
import { loadCodec } from '../codec.js';
import { advising, Failure, within } from '../failure.js';
import type { Flags } from '../flags.js';
import { readCbor } from '../input/cbor.js';
import { jsonAdvice } from '../input/json.js';
import { cborOperands } from '../input/operands.js';
import { eachSource } from '../input/source.js';
import { convertItems, exactBytes } from '../items.js';
import { Finder, readContent } from '../lookup.js';
import { byteFormat, type Format, indentFor, notationFormat } from '../output/formats.js';
import { jsonOutput } from '../output/json.js';
import type { Output } from '../output/output.js';
import { lineOf, nothing } from '../output/pieces.js';
import { parsePath } from '../path.js';

function contentFormat(flags: Flags, codec: Codec, output: Output): Format {
  if (flags.to === 'diag' || flags.to === 'json') {
    throw new Failure('usage', `--content cannot be used with --to ${flags.to}`);
  }
  const { decode } = decoderFor(codec.config, readContent);
  let format: Format | undefined;
  return (item, origin) => {
    const content = decode(item);
    if (typeof content === 'string' && !flags.to) return lineOf(content);
    format ??= byteFormat(flags, output, false);
    return format(typeof content === 'string' ? Buffer.from(content) : content, origin);
  };
}

function formatFor(flags: Flags, codec: Codec, output: Output): Format {
  if (flags.cids && flags.to !== 'json') throw new Failure('usage', '--cids needs --to json');
  if (flags.content) return contentFormat(flags, codec, output);
  const { to = 'diag' } = flags;
  const indent = indentFor(flags, output);
  if (to === 'diag') return notationFormat(flags, indent, codec.config);
  if (to !== 'json') return byteFormat(flags, output);
  const { decode } = jsonOutput(codec, flags, indent);
  return (item) => lineOf(decode(item));
}

export async function get([path, ...files]: string[], flags: Flags, output: Output): Promise<void> {
  const steps = parsePath(path);
  const codec = await loadCodec(flags);
  const format = formatFor(flags, codec, output);
  // The whole item is checked: of a repeated key, a lookup alone would silently take the first.
  const decoder = exactBytes(codec, true);
  const converts = flags.to === 'json' || !!flags.content;
  let finder: Finder;
  let isFound = false;
  const render: Format = (item, origin) => {
    const found = finder.find(item, steps, !!flags.embedded);
    if (typeof found === 'function') {
      if (flags.skipMissing) return nothing;
      throw new Failure('notFound', found());
    }
    isFound = true;
    try {
      return format(found, origin);
    } catch (error) {
      throw within(`within ${path}`, error);
    }
  };
  render.drain = format.drain;
  await eachSource(cborOperands(files, flags), flags, async (source) => {
    finder = new Finder(codec, decoder, converts);
    return convertItems((await readCbor(source, flags)).chunks, decoder, output, render);
  }).catch((error) => {
    throw advising(error, jsonAdvice);
  });
  if (!isFound) throw new Failure('notFound', `no item has anything at ${path}`);
}
