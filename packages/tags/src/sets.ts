import { EncodeError, type Extension, InvalidError, type Reader, type Writer } from '@cborkit/core';
import { Cost, failAt, findRepeat, MapKeys } from '@cborkit/core/kit';
import { builtinMappings } from './classes.js';

/** Tag 258: a `Set`. A codec that sorts map keys sorts members in the same way. */
export const sets = (): Extension => ({
  name: 'sets',
  settings: {},
  tags: [{ tag: 258, read }],
  types: builtinMappings(Set, write),
});

// Members are told apart, counted and limited as the keys of a map are.
function read(reader: Reader): Set<unknown> {
  const count = reader.array();
  const set = new Set<unknown>();
  const members = new MapKeys();
  reader.charge(Cost.Map);
  reader.config.read.open?.(set, reader);
  for (let index = 0; reader.more(count, index); index++) {
    if (index >= reader.config.maxMapSize) reader.failLimit('maxMapSize');
    const start = reader.offset;
    try {
      let value = reader.value();
      if (count !== 1) value = members.firstEqual(reader, value, start);
      if (!set.has(value)) {
        members.add(reader, value);
        set.add(value);
      } else if (reader.config.duplicateKeys === 'refuse') {
        failAt(reader, start, InvalidError, 'duplicate-member', 'duplicate set member');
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
  if (values.length > writer.config.maxMapSize) writer.failLimit('maxMapSize');
  writer.tag(258);
  writer.enter();
  writer.array(values.length, set);
  /** Where each member starts and ends in the output. */
  const bounds: number[] = [];
  for (const [index, value] of values.entries()) {
    const start = writer.offset;
    try {
      writer.value(value);
    } catch (error) {
      throw writer.under(index, error);
    }
    bounds.push(start, writer.offset);
  }
  if (values.length > 1) {
    const repeat = findRepeat(writer, values, bounds);
    if (repeat !== undefined)
      throw writer.under(repeat, new EncodeError('two set members are equal', { code: 'duplicate-member' }));
    sortWritten(values, bounds, writer);
  }
  writer.leave();
  writer.leave();
}

function sortWritten(values: unknown[], bounds: number[], writer: Writer): void {
  const { compareKeys } = writer.config.write;
  if (!compareKeys) return;
  let [at] = bounds;
  const written = writer.output.slice(at, writer.offset);
  const members = values.map((_, index) =>
    written.subarray(bounds[index * 2] - at, bounds[index * 2 + 1] - at),
  );
  for (const member of members.sort(compareKeys)) {
    writer.output.set(member, at);
    at += member.length;
  }
}
