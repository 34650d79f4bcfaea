import { EncodeError, type Extension, InvalidError, type Reader, type Writer } from '@cborkit/core';
import { foreignName } from './classes.js';

/** Where one member lies in the bytes being read or written. */
interface Member {
  readonly index: number;
  readonly start: number;
  readonly end: number;
}

const isForeignSet = (value: unknown) => foreignName(value) === 'Set';

/** Tag 258: a `Set`. A codec that sorts map keys sorts members in the same way. */
export const sets = (): Extension => ({
  name: 'sets',
  tags: [{ tag: 258, read }],
  types: [
    { class: Set, write },
    { test: isForeignSet, sees: 'instances', write },
  ],
});

function read(reader: Reader): Set<unknown> {
  const count = reader.array();
  const set = new Set<unknown>();
  // A Set tells objects apart by identity, so those are compared by their bytes.
  const objects: (Member & { value: object })[] = [];
  for (let index = 0; reader.more(count, index); index++) {
    const start = reader.offset;
    let value: unknown;
    try {
      value = reader.value();
    } catch (error) {
      throw reader.under(index, error);
    }
    if (set.has(value)) checkRepeat(reader, index, start);
    else if (typeof value === 'object' && value) objects.push({ index, start, end: reader.offset, value });
    set.add(value);
  }
  for (const { index, start, value } of repeatsAmong(objects, reader.input)) {
    checkRepeat(reader, index, start);
    set.delete(value);
  }
  reader.leave();
  return set;
}

function checkRepeat(reader: Reader, index: number, start: number): void {
  if (reader.config.duplicateKeys !== 'refuse') return;
  reader.start = start;
  throw reader.under(index, new InvalidError('duplicate set member', { code: 'duplicate-member' }));
}

function write(set: Set<unknown>, writer: Writer): void {
  const values = [...set];
  writer.tag(258);
  writer.enter();
  writer.array(values.length, set);
  const members = values.map((value, index) => {
    const start = writer.offset;
    try {
      writer.value(value);
    } catch (error) {
      throw writer.under(index, error);
    }
    return { index, start, end: writer.offset };
  });
  const [repeat] = repeatsAmong(members, writer.output);
  if (repeat) {
    const error = new EncodeError('two set members encode alike', { code: 'duplicate-member' });
    throw writer.under(repeat.index, error);
  }
  sortWritten(members, writer);
  writer.leave();
  writer.leave();
}

function sortWritten(members: readonly Member[], writer: Writer): void {
  const { compareKeys } = writer.config.write;
  if (!compareKeys || members.length < 2) return;
  const first = members[0].start;
  const written = writer.output.slice(first, writer.offset);
  const pieces = members.map(({ start, end }) => written.subarray(start - first, end - first));
  writer.offset = first;
  for (const piece of pieces.sort(compareKeys)) writer.raw(piece);
}

/** The members whose bytes equal an earlier one's. Sorting finds them, and no input can make it quadratic. */
function repeatsAmong<Found extends Member>(members: readonly Found[], bytes: Uint8Array): Found[] {
  const compare = (a: Member, b: Member) => {
    const length = a.end - a.start;
    let difference = length - (b.end - b.start);
    for (let at = 0; !difference && at < length; at++) difference = bytes[a.start + at] - bytes[b.start + at];
    return difference;
  };
  return [...members].sort(compare).filter((member, at, sorted) => at && !compare(sorted[at - 1], member));
}
