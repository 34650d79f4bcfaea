import {
  EncodeError,
  type Extension,
  InvalidError,
  keyIdentity,
  type Reader,
  type Writer,
} from '@cborkit/core';
import { foreignName } from './classes.js';

/** Where one member lies in the bytes written. */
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
  // A Set tells objects apart by reference, so those are compared as map keys are.
  const identities = new Set<string>();
  const isRepeat = (value: unknown, start: number) =>
    set.has(value) ||
    (typeof value === 'object' &&
      count !== 1 &&
      identities.size === identities.add(keyIdentity(reader, start)).size);
  for (let index = 0; reader.more(count, index); index++) {
    // A Set can hold no more than a Map can.
    if (index >= reader.config.maxMapSize) reader.failLimit('maxMapSize');
    const start = reader.offset;
    try {
      const value = reader.value();
      if (!isRepeat(value, start)) set.add(value);
      else if (reader.config.duplicateKeys === 'refuse') {
        reader.start = start;
        reader.fail(InvalidError, 'duplicate-member', 'duplicate set member');
      }
    } catch (error) {
      throw reader.under(index, error);
    }
  }
  reader.leave();
  return set;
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
  const repeat = repeatAmong(members, writer.output);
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
  const length = writer.offset - first;
  writer.reserve(length);
  const { output } = writer;
  const pieces = members.map(({ start, end }) => output.subarray(start, end)).sort(compareKeys);
  if (pieces.every((piece, at) => piece.byteOffset === output.byteOffset + members[at].start)) return;
  // The room after the members is the scratch space, so nested sets allocate no copies.
  for (const piece of pieces) writer.raw(piece);
  output.copyWithin(first, first + length, writer.offset);
  writer.offset = first + length;
}

/** A member whose bytes equal an earlier one's. Sorting finds it, and no input can make it quadratic. */
function repeatAmong(members: readonly Member[], bytes: Uint8Array): Member | undefined {
  const compare = (a: Member, b: Member) => {
    const length = a.end - a.start;
    let difference = length - (b.end - b.start);
    for (let at = 0; !difference && at < length; at++) difference = bytes[a.start + at] - bytes[b.start + at];
    return difference;
  };
  return [...members].sort(compare).find((member, at, sorted) => at && !compare(sorted[at - 1], member));
}
