import { type Codec, decoderFor, MalformedError, TruncatedError, UnacceptableItemError } from '@cborkit/core';
import { discard, failAt, toHex } from '@cborkit/core/kit';
import { standardTags } from '@cborkit/tags';
import { canonicalDecoder } from '../canonical/decoder.js';
import { loadCodec } from '../codec.js';
import { Failure, reportFailure } from '../failure.js';
import type { Flags } from '../flags.js';
import { readCbor } from '../input/cbor.js';
import { cborOperands } from '../input/operands.js';
import { type Source, withSource } from '../input/source.js';
import { convertItems } from '../items.js';
import type { Output } from '../output/output.js';
import { nothing } from '../output/pieces.js';
import { counted } from '../output/terminal.js';
import { presetOf } from '../presets.js';
import { loadSchema } from '../schema.js';

/** Throws if an item, which starts at `origin`, is not as the options demand. */
type Check = (item: Uint8Array, origin: number) => void;

function canonicalCheck(codec: Codec, flags: Flags): Check {
  const { decode } = canonicalDecoder(codec, flags);
  return (item, origin) => {
    const canonical = decode(item);
    const at = item.findIndex((byte, index) => byte !== canonical[index]);
    if (at < 0) return;
    const [found, wanted] = [item, canonical].map((bytes) => toHex(bytes.subarray(at, at + 8)));
    const message = `not canonical at offset ${origin + at}: found ${found}, expected ${wanted}`;
    throw new UnacceptableItemError(message, { code: 'not-canonical' });
  };
}

export async function validate(files: string[], flags: Flags, output: Output): Promise<void> {
  if (flags.keyOrder && !flags.canonical) throw new Failure('usage', '--key-order needs --canonical');
  // A preset or a schema says for itself what its tags hold.
  const fallbacks = flags.preset || flags.cddl || flags.ignoreTags ? [] : standardTags();
  const codec = await loadCodec(flags, { strict: true, fallbacks });
  const checks = [
    (await loadSchema(flags, codec))?.check,
    flags.canonical && canonicalCheck(codec, flags),
  ].filter((check) => !!check);
  // One bad file does not keep the others from being checked.
  for (const operand of cborOperands(files, flags)) {
    try {
      await withSource(operand, flags, (source) => validateSource(source, flags, codec, checks, output));
    } catch (error) {
      reportFailure(error);
    }
  }
}

async function validateSource(source: Source, flags: Flags, codec: Codec, checks: Check[], output: Output) {
  const isSingle = flags.single || (presetOf(flags.preset)?.isSingle && !flags.sequence);
  const decoder = decoderFor(codec.config, (reader) => {
    const start = reader.offset;
    if (isSingle && reader.origin + start) {
      failAt(
        reader,
        start,
        MalformedError,
        'trailing-bytes',
        'bytes follow the item (--sequence allows more items)',
      );
    }
    discard(reader);
    return checks.length ? reader.slice(start, reader.offset, true) : undefined;
  });
  const { format, chunks } = await readCbor(source, flags);
  const count = await convertItems(chunks, decoder, output, (item, origin) => {
    if (item) for (const check of checks) check(item, origin);
    return nothing;
  });
  if (!count && !flags.sequence) {
    throw new TruncatedError('there is no item (--sequence allows that)', { code: 'truncated' });
  }
  if (!flags.quiet) await output.write([`${source.name}: valid, ${counted(count, 'item')} (${format})\n`]);
}
