import { type Codec, decoderFor, type ItemDecoder } from '@cborkit/core';
import { skipItem } from '@cborkit/raw';
import { PushDecoder } from '@cborkit/stream';
import { within } from './failure.js';
import type { Chunks } from './input/source.js';
import type { Output, Piece } from './output/output.js';

/** Decodes items as their own bytes, which last until the next chunk. The codec may check them first. */
export function exactBytes(codec: Codec, isChecked: boolean): ItemDecoder<Uint8Array> {
  const read = isChecked ? codec.read : skipItem;
  return decoderFor(codec.config, (reader) => {
    const start = reader.offset;
    read(reader);
    return reader.slice(start, reader.offset, true);
  });
}

/** Writes the output for each item of a sequence as it arrives, and returns how many there were. */
export async function convertItems<Value>(
  chunks: Chunks,
  decoder: ItemDecoder<Value> | PushDecoder<Value>,
  output: Output,
  render: (value: Value) => Iterable<Piece>,
): Promise<number> {
  const items = decoder instanceof PushDecoder ? decoder : new PushDecoder(decoder);
  let count = 0;
  const numbered = (error: unknown) => (count ? within(`item ${count + 1}`, error) : error);
  for await (const chunk of chunks) {
    try {
      // Fast, because it waits once a chunk and not once an item.
      for (const value of items.push(chunk)) {
        for (const piece of render(value)) if (output.add(piece)) await output.flush();
        count++;
      }
    } catch (error) {
      throw numbered(error);
    }
    await output.flush();
  }
  try {
    items.end();
  } catch (error) {
    throw numbered(error);
  }
  return count;
}
