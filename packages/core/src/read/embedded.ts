import { InvalidError, MalformedError } from '../errors.js';
import type { Reader, ReadItem } from './reader.js';

/** Reads a byte string that holds exactly one item. The item counts against the outer limits. */
export function readEmbedded<Value>(reader: Reader, read: ReadItem<Value>): Value {
  const isChunked = reader.peek() === 0x5f;
  const bytes = reader.bytes(true);
  const { input, view, offset, start, context, keyMemo } = reader;
  reader.enter();
  // Chunks are joined into a copy at every level, so their bytes are charged as items.
  if (isChunked) reader.items += bytes.length;
  reader.input = bytes;
  reader.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  reader.offset = 0;
  reader.context = {};
  reader.keyMemo = undefined;
  let innerStart = -1;
  try {
    if (reader.items > reader.config.maxItems) reader.failLimit('maxItems');
    const value = read(reader);
    reader.end();
    reader.leave();
    return value;
  } catch (error) {
    innerStart = reader.start;
    // The outer item is complete, so this must not look like input that more bytes could mend.
    if (!(error instanceof MalformedError)) throw error;
    const message = error.code === 'trailing-bytes' ? 'bytes follow the item' : error.message;
    throw new InvalidError(`embedded CBOR is malformed: ${message}`, { code: 'bad-embedded', cause: error });
  } finally {
    reader.input = input;
    reader.view = view;
    reader.offset = offset;
    reader.context = context;
    reader.keyMemo = keyMemo;
    reader.start = innerStart < 0 || isChunked ? start : offset - bytes.length + innerStart;
  }
}
