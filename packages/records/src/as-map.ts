import { type Reader, type ReadItem, Writer } from '@cborkit/core';
import { Cost, Initial, Major, readFrom, seek } from '@cborkit/core/kit';
import { openRecord } from './read.js';
import { definitions, isRecordTag } from './tags.js';

/** Shows a schema or the JSON bridge the map that a record stands for. */
export function readAsMap<Value>(reader: Reader, read: ReadItem<Value>): Value {
  const { offset, items, sequence } = reader;
  // A new writer for each record would be slow. One in use is taken out, since keys may hold records too.
  const out = (sequence.recordWriter as Writer | undefined) ?? new Writer(reader.config);
  sequence.recordWriter = undefined;
  copy(reader, out);
  sequence.recordWriter = out;
  // Errors are reported at the record, and its items are counted when they are read.
  Object.assign(reader, { start: offset, items });
  return readFrom(reader, out.finish(), read);
}

/** The argument of the next head, which is not consumed. */
export function peekHead(reader: Reader): number {
  const { offset } = reader;
  const argument = reader.head();
  seek(reader, offset);
  return argument;
}

/** Copies an item with its records spelled out as maps, and its references replaced by their targets. */
function copy(reader: Reader, out: Writer): void {
  const { offset } = reader;
  const argument = peekHead(reader);
  const { major } = reader;
  if (major === Major.Tag && isRecordTag(argument))
    return reader.content(reader.tag(), () => copyRecord(argument, reader, out));
  const follow = reader.reference();
  if (follow) return follow(() => copy(reader, out));
  reader.head();
  const hasContent = major > Major.Negative && major < Major.Simple;
  const isWhole = !hasContent || (major < Major.Array && argument >= 0);
  if (hasContent && isWhole) reader.take(argument);
  out.raw(reader.input.subarray(offset, reader.offset));
  if (isWhole) return;
  const count = major === Major.Tag ? 1 : major === Major.Map ? argument * 2 : argument;
  reader.enter();
  for (let index = 0; count < 0 ? reader.peek() !== Initial.Break : index < count; index++) copy(reader, out);
  if (count < 0) out.raw(reader.input.subarray(reader.take(1), reader.offset));
  reader.leave();
}

function copyRecord(tag: number, reader: Reader, out: Writer): void {
  const [{ wireKeys }, , count] = openRecord(reader);
  if (tag === definitions) copy(reader, out);
  else {
    out.head(Major.Map, count);
    for (const key of wireKeys.slice(0, count)) {
      // A few bytes repeat a key of any length. Charging a slot for each character bounds the time too.
      reader.charge(`${key}`.length * Cost.Slot);
      if (typeof key === 'string') out.plainText(key);
      else out.integer(key);
      copy(reader, out);
    }
  }
  reader.leave();
}
