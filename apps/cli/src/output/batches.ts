import { nothing, type Piece, type Render } from './pieces.js';

const batchSize = 16_384;
const largestGathered = 256;

/**
 * Gathers small items into sequences for `print`. That is fast, because setting a printer up takes far
 * longer than printing a small item. `origin` is that of the first item in a sequence.
 */
export function inBatches(
  print: (items: Uint8Array, origin: number, last: Uint8Array) => Iterable<Piece>,
  maxDepth: number,
): Render<Uint8Array> {
  // An item this short cannot nest too deep, which is the only way for printing to fail.
  const largest = Math.min(largestGathered, maxDepth);
  const batch = new Uint8Array(batchSize + largest);
  let size = 0;
  let lastStart = 0;
  let batchOrigin = 0;

  function drain(): Iterable<Piece> {
    const items = batch.slice(0, size);
    size = 0;
    return items.length ? print(items, batchOrigin, items.subarray(lastStart)) : nothing;
  }

  function* printAlone(item: Uint8Array, origin: number): Iterable<Piece> {
    yield* drain();
    yield* print(item, origin, item);
  }

  function render(item: Uint8Array, origin: number): Iterable<Piece> {
    if (item.length > largest) return printAlone(item, origin);
    if (!size) batchOrigin = origin;
    lastStart = size;
    for (let at = 0; at < item.length; at++) batch[size++] = item[at];
    return size < batchSize ? nothing : drain();
  }

  return Object.assign(render, { drain });
}
