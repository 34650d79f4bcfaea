import { encodeKeys, type Writer } from '@cborkit/core';
import { firstId, idCount, inlineRecord } from './tags.js';

/** The tag for each list of keys, and where the last record's values start. */
type Tags = Map<string, number> & { checkedTo: number };

/** Writes an object as a record. An item defines what it uses, with the ids from `first` on, taken in turn. */
export function writeRecord(object: Record<string, unknown>, writer: Writer, first: number): void {
  const { context, config } = writer;
  const entries = Object.entries(object).filter(
    ([, value]) => value !== undefined || config.undefinedProperties === 'keep',
  );
  const names = entries.map(([name]) => name);
  const signature = JSON.stringify(names);
  context.records ??= new Map();
  const tags = context.records as Tags;
  // Raw bytes or a Tagged may have given an id another meaning since the last record. These two bytes
  // end a defining tag, and a false alarm only costs a definition.
  for (let at = tags.checkedTo; at < writer.offset; at++) {
    if (writer.output[at] === 0xdf && writer.output[at + 1] > 0xfd) tags.clear();
  }
  const tag = tags.get(signature);
  writer.tag(tag ?? inlineRecord);
  writer.enter();
  writer.array(names.length + (tag ? 0 : 2), object);
  if (!tag) {
    if (first + tags.size === idCount) tags.clear();
    const id = firstId + first + tags.size;
    tags.set(signature, id);
    // A hook may have made keys that a structure cannot hold.
    if (config.write.key) writer.verify();
    writer.integer(id);
    writer.array(names.length);
    for (const key of encodeKeys(writer, names)) writer.key(key);
    writer.leave();
  }
  tags.checkedTo = writer.offset;
  for (const [name, value] of entries) {
    try {
      writer.value(value);
    } catch (error) {
      throw writer.under(name, error);
    }
  }
  writer.leave();
  writer.leave();
}
