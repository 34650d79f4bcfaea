import { EncodeError, type Extension, InvalidError, type Reader, type Writer } from '@cborkit/core';
import { Cost, failAt, findRepeat, MapKeys } from '@cborkit/core/kit';
import { builtinMappings } from './classes.js';
import { readParts, writeParts } from './content.js';

/**
 * Tag 258: a `Set`. A codec that sorts map keys sorts members in the same way.
 *
 * @example
 * createCodec({ extensions: [sets()] }).encode(new Set([1])); // d9 01 02 81 01
 */
export const sets = (): Extension => ({
  name: 'sets',
  settings: {},
  tags: [{ tag: 258, read }],
  types: builtinMappings(Set, write),
});

// Members are told apart, counted and limited as the keys of a map are.
function read(reader: Reader): Set<unknown> {
  const { config } = reader;
  const set = new Set<unknown>();
  const members = new MapKeys();
  reader.charge(Cost.Map);
  readParts(reader, 258, 0, Infinity, (index) => {
    if (!index) config.read.open?.(set, reader);
    if (index >= config.maxMapSize) reader.failLimit('maxMapSize');
    const start = reader.offset;
    const value = members.firstEqual(reader, reader.value(), start);
    if (!set.has(value)) members.add(reader, value);
    else if (config.duplicateKeys === 'refuse')
      failAt(reader, start, InvalidError, 'duplicate-member', 'duplicate set member');
    set.add(value);
  });
  return set;
}

function write(set: Set<unknown>, writer: Writer): void {
  const values = [...set];
  /** Where each member starts and ends in the output. */
  const bounds: number[] = [];
  const writeMember = (value: unknown) => {
    const start = writer.offset;
    writer.value(value);
    bounds.push(start, writer.offset);
  };
  writeParts(writer, 258, values, writeMember, set);
  if (values.length < 2) return;
  const repeat = findRepeat(writer, values, bounds);
  if (repeat !== undefined)
    throw writer.under(repeat, new EncodeError('duplicate set member', { code: 'duplicate-member' }));
  const { compareKeys } = writer.config.write;
  if (!compareKeys) return;
  const members = values.map((_, index) => writer.output.slice(bounds[index * 2], bounds[index * 2 + 1]));
  // The members are written again over themselves, in order.
  writer.offset = bounds[0];
  for (const member of members.sort(compareKeys)) writer.raw(member);
}
