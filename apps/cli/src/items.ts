import { type Codec, decoderFor, type ItemDecoder } from '@cborkit/core';
import { discard } from '@cborkit/core/kit';
import { skipItem } from '@cborkit/raw';
import { PushDecoder } from '@cborkit/stream';
import { within } from './failure.js';
import type { Chunks } from './input/source.js';
import type { Output } from './output/output.js';
import { nothing, type Render } from './output/pieces.js';

/** Decodes items as their own bytes, which last until the next chunk. The codec may check them first. */
export function exactBytes(codec: Codec, isChecked: boolean): ItemDecoder<Uint8Array> {
  const read = isChecked ? discard : skipItem;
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
  render: Render<Value>,
): Promise<number> {
  const items = decoder instanceof PushDecoder ? decoder : new PushDecoder(decoder);
  let count = 0;
  let origin = 0;
  const numbered = (error: unknown) => (count ? within(`item ${count + 1}`, error) : error);
  const drain = () => output.write(render.drain?.() ?? nothing);
  for await (const chunk of chunks) {
    try {
      // Fast, because it waits once a chunk and not once an item.
      for (const value of items.push(chunk)) {
        const pieces = render(value, origin);
        if (pieces !== nothing) for (const piece of pieces) if (output.add(piece)) await output.flush();
        origin = items.consumed;
        count++;
      }
    } catch (error) {
      // A failure to deliver the items before a fault must not hide the fault.
      await drain().catch(() => {});
      throw numbered(error);
    }
    await drain();
  }
  try {
    items.end();
  } catch (error) {
    throw numbered(error);
  }
  return count;
}
