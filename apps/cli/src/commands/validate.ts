import {
  type Codec,
  decoderFor,
  type ItemDecoder,
  MalformedError,
  TruncatedError,
  UnacceptableItemError,
} from '@cborkit/core';
import { standardTags } from '@cborkit/tags';
import { canonicalDecoder, type Rewritten } from '../canonical/decoder.js';
import { loadCodec } from '../codec.js';
import { Failure, reportFailure } from '../failure.js';
import type { Flags } from '../flags.js';
import { readCbor } from '../input/cbor.js';
import { cborOperands } from '../input/operands.js';
import { type Source, withSource } from '../input/source.js';
import { convertItems } from '../items.js';
import type { Output } from '../output/output.js';
import { counted } from '../output/terminal.js';
import { presetOf } from '../presets.js';

function checkCanonical({ original, canonical, offset }: Rewritten): void {
  const at = original.findIndex((byte, index) => byte !== canonical[index]);
  if (at < 0) return;
  const [found, wanted] = [original, canonical].map((bytes) =>
    Buffer.from(bytes.subarray(at, at + 8)).toString('hex'),
  );
  throw new UnacceptableItemError(
    `not canonical at offset ${offset + at}: found ${found}, expected ${wanted}`,
    {
      code: 'not-canonical',
    },
  );
}

export async function validate(files: string[], flags: Flags, output: Output): Promise<void> {
  if (flags.keyOrder && !flags.canonical) throw new Failure('usage', '--key-order needs --canonical');
  const fallbacks = flags.preset || flags.ignoreTags ? [] : standardTags();
  const codec = await loadCodec(flags, { strict: true, fallbacks });
  const rewriter = flags.canonical ? canonicalDecoder(codec, flags) : undefined;
  // One bad file does not keep the others from being checked.
  for (const operand of cborOperands(files, flags)) {
    try {
      await withSource(operand, flags, (source) => check(source, flags, codec, rewriter, output));
    } catch (error) {
      reportFailure(error);
    }
  }
}

async function check(
  source: Source,
  flags: Flags,
  codec: Codec,
  rewriter: ItemDecoder<Rewritten> | undefined,
  output: Output,
) {
  const isSingle = flags.single || (presetOf(flags.preset)?.isSingle && !flags.sequence);
  const decoder = decoderFor(codec.config, (reader) => {
    const start = reader.offset;
    const offset = reader.origin + start;
    if (isSingle && offset) {
      reader.start = start;
      reader.fail(MalformedError, 'trailing-bytes', 'bytes follow the item (--sequence allows more items)');
    }
    codec.read(reader);
    return rewriter && { ...rewriter.decode(reader.slice(start, reader.offset, true)), offset };
  });
  const { format, chunks } = await readCbor(source, flags);
  const count = await convertItems(chunks, decoder, output, (rewritten) => {
    if (rewritten) checkCanonical(rewritten);
    return [];
  });
  if (!count && !flags.sequence) {
    throw new TruncatedError('there is no item (--sequence allows that)', { code: 'truncated' });
  }
  if (!flags.quiet) await output.write([`${source.name}: valid, ${counted(count, 'item')} (${format})\n`]);
}
