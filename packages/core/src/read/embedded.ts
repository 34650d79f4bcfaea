import { isFullBuild } from '../build.js';
import { InvalidError, MalformedError } from '../errors.js';
import { Initial } from '../major.js';
import { blank } from '../own.js';
import { crowdingLeft } from './map-keys.js';
import type { Reader, ReadItem } from './reader.js';

/** Reads a byte string that holds exactly one item. The item counts against the outer limits. */
export function readEmbedded<Value>(reader: Reader, read: ReadItem<Value>): Value {
  const follow = reader.reference();
  if (follow) return follow(() => readEmbedded(reader, read));
  const isChunked = reader.peek() === Initial.ChunkedBytes;
  const bytes = reader.bytes(true);
  // Chunks are joined into a copy at every level, so their bytes are charged as items.
  if (isChunked) reader.items += bytes.length;
  const { offset, start } = reader;
  let errorStart = start;
  try {
    return readFrom(reader, bytes, () => {
      try {
        reader.enter();
        if (reader.items > reader.config.maxItems) reader.failLimit('maxItems');
        const value = read(reader);
        reader.end();
        return value;
      } catch (error) {
        if (!isChunked) errorStart = offset - bytes.length + reader.start;
        throw error;
      }
    });
  } catch (error) {
    reader.start = errorStart;
    // The outer item is complete, so this must not look like input that more bytes could mend.
    if (!(error instanceof MalformedError)) throw error;
    const message = error.code === 'trailing-bytes' ? 'bytes follow the item' : error.message;
    throw new InvalidError(`embedded CBOR is malformed: ${message}`, { code: 'bad-embedded', cause: error });
  }
}

/** Runs `read` on other bytes, with a blank `context` and `sequence`, and comes back. The limits go on counting. */
export function readFrom<Value>(reader: Reader, bytes: Uint8Array, read: ReadItem<Value>): Value {
  const { input, offset, start, depth, items, memory, context, sequence, keyMemo } = reader;
  reader.reset(bytes);
  Object.assign(reader, { depth, items, memory, context: blank(), sequence: blank() });
  if (isFullBuild) reader.sequence[crowdingLeft] = 0;
  try {
    return read(reader);
  } finally {
    const { items, memory } = reader;
    reader.reset(input);
    Object.assign(reader, { offset, start, depth, items, memory, context, sequence, keyMemo });
  }
}
