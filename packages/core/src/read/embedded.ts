import { InvalidError, MalformedError } from '../errors.js';
import { Initial } from '../major.js';
import { blank } from '../own.js';
import type { Reader, ReadItem } from './reader.js';

/** Reads a byte string that holds exactly one item. The item counts against the outer limits. */
export function readEmbedded<Value>(reader: Reader, read: ReadItem<Value>): Value {
  const follow = reader.reference();
  if (follow) return follow(() => readEmbedded(reader, read));
  const isChunked = reader.peek() === Initial.ChunkedBytes;
  const bytes = reader.bytes(true);
  const { input, offset, start, depth, context, sequence, keyMemo, memory } = reader;
  // Chunks are joined into a copy at every level, so their bytes are charged as items.
  const items = reader.items + (isChunked ? bytes.length : 0);
  let errorStart = start;
  reader.reset(bytes);
  Object.assign(reader, { depth, items, memory, context: blank(), sequence: blank() });
  try {
    reader.enter();
    if (items > reader.config.maxItems) reader.failLimit('maxItems');
    const value = read(reader);
    reader.end();
    return value;
  } catch (error) {
    if (!isChunked) errorStart = offset - bytes.length + reader.start;
    // The outer item is complete, so this must not look like input that more bytes could mend.
    if (!(error instanceof MalformedError)) throw error;
    const message = error.code === 'trailing-bytes' ? 'bytes follow the item' : error.message;
    throw new InvalidError(`embedded CBOR is malformed: ${message}`, { code: 'bad-embedded', cause: error });
  } finally {
    const outer = {
      offset,
      start: errorStart,
      depth,
      items: reader.items,
      memory: reader.memory,
      context,
      sequence,
      keyMemo,
    };
    reader.reset(input);
    Object.assign(reader, outer);
  }
}
