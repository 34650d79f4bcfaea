import { inputsOf, valuesOf, type Workload } from '../workloads/workload.js';
import { type Contender, type Entry, expectEqual } from './contender.js';

export const chunkSize = 64 * 1024;

type Consume = (value: unknown) => void;

export function concatenate(items: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(items.reduce((size, item) => size + item.length, 0));
  let offset = 0;
  for (const item of items) {
    bytes.set(item, offset);
    offset += item.length;
  }
  return bytes;
}

async function* chunksOf(bytes: Uint8Array) {
  for (let start = 0; start < bytes.length; start += chunkSize)
    yield bytes.subarray(start, start + chunkSize);
}

async function sequenceEntry(
  workload: Workload,
  read: (bytes: Uint8Array, consume: Consume) => unknown,
): Promise<Entry> {
  const { decode } = await import('@cborkit/core');
  const items = inputsOf(workload);
  const sequence = concatenate(items);
  const values: unknown[] = [];
  await read(sequence, (value) => values.push(value));
  expectEqual(values, valuesOf(workload) ?? items.map((item) => decode(item)));
  values.length = 0;
  const keepLast: Consume = (value) => {
    values[0] = value;
  };
  return { decode: { inputs: [sequence], run: (bytes: Uint8Array) => read(bytes, keepLast) } };
}

export const stream: Record<string, Contender> = {
  async decodeSequence(workload) {
    const { decodeSequence } = await import('@cborkit/stream');
    return sequenceEntry(workload, (bytes, consume) => {
      for (const value of decodeSequence(bytes)) consume(value);
    });
  },
  async decodeStream(workload) {
    const { decodeStream } = await import('@cborkit/stream');
    return sequenceEntry(workload, async (bytes, consume) => {
      for await (const value of decodeStream(chunksOf(bytes))) consume(value);
    });
  },
};
