import { checkOptions, InvalidError, LimitError, type Reader, type ReadItem } from '@cborkit/core';
import { Major, nextMajor, readAt } from '@cborkit/core/kit';

export interface ReferenceOptions {
  /** How many times its own size an item may read again through references, as for JSON. Default: 8. */
  maxExpansion?: number;
}

export const maxExpansionOf = (name: string, options: ReferenceOptions): number =>
  checkOptions(name, options, { maxExpansion: (value) => typeof value === 'number' && value >= 0 })
    .maxExpansion ?? 8;

/** Reads the content of a tag that only marks it. Unlike `reader.content`, this follows no reference. */
export function enclosed<Value>(reader: Reader, read: ReadItem<Value>): Value {
  reader.enter();
  const value = read(reader);
  reader.leave();
  return value;
}

export function failReference(reader: Reader): never {
  reader.fail(InvalidError, 'bad-reference', 'a reference to nothing');
}

/** What an item has read again. It lasts for the whole item, so a rewind refunds nothing. */
export interface Tally {
  /** Where the item starts, and the furthest reference in it. */
  readonly origin: number;
  furthest: number;
  expansion: number;
}

/** A small item may expand as if it were this long. */
const leastSize = 1e6;
/** What a reference counts for inside an item that is read again, however short its own target. */
const stepSize = 32;

/** Reads the earlier item at `target` again, within the limits. */
export function readAgain<Value>(
  reader: Reader,
  target: number,
  read: ReadItem<Value>,
  tally: Tally,
  limit: number,
  mayBeKnown?: boolean,
): Value {
  const { offset, start } = reader;
  if (offset > tally.furthest) tally.furthest = offset;
  else tally.expansion += stepSize;
  return readAt(reader, target, () => {
    // Text is read much faster than as many bytes of small items, or of a bignum.
    const weight = nextMajor(reader) === Major.Text ? 1 / 4 : 1;
    const value = read(reader);
    // Comparing keys passes over an item that it knows, and reads no head.
    const size = mayBeKnown && reader.start === start ? 0 : reader.offset - target;
    reader.charge(size);
    tally.expansion += size * weight;
    if (tally.expansion > limit * Math.max(tally.furthest - tally.origin, leastSize)) {
      reader.fail(LimitError, 'max-expansion', `over maxExpansion (${limit})`);
    }
    return value;
  });
}
