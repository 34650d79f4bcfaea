import { encodeKeys, type Writer } from '@cborkit/core';
import { firstId, idCount, inlineRecord } from './tags.js';

/** Writes an object as a record. An item defines what it uses, with the ids from `first` on, taken in turn. */
export function writeRecord(object: Record<string, unknown>, writer: Writer, first: number): void {
  const { context, config } = writer;
  const entries = Object.entries(object).filter(
    (entry) => entry[1] !== undefined || config.undefinedProperties === 'keep',
  );
  const names = entries.map((entry) => entry[0]);
  const signature = JSON.stringify(names);
  context.records ??= new Map();
  const tags = context.records as Map<string, number>;
  const tag = tags.get(signature);
  writer.tag(tag ?? inlineRecord);
  writer.enter();
  writer.array(names.length + (tag ? 0 : 2), object);
  if (!tag) {
    if (first + tags.size === idCount) tags.clear();
    const id = firstId + first + tags.size;
    tags.set(signature, id);
    writer.integer(id);
    writer.array(names.length);
    for (const key of encodeKeys(writer, names)) writer.key(key);
    writer.leave();
  }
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
