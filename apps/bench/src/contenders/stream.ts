import type { Codec } from '@cborkit/core';
import { inputsOf, valuesOf, type Workload } from '../workloads/workload.js';
import { cborkit } from './codecs.js';
import { type Contender, type Entry, expectEqual } from './contender.js';

const chunkSize = 64 * 1024;

type Consume = (value: unknown) => void;

function concatenate(items: Uint8Array[]): Uint8Array {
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

type Read = (bytes: Uint8Array, consume: Consume) => unknown;

async function sequenceEntry(workload: Workload, codec: Codec, read: Read): Promise<Entry> {
  const items = inputsOf(workload);
  const sequence = concatenate(items);
  const values: unknown[] = [];
  await read(sequence, (value) => values.push(value));
  expectEqual(values, valuesOf(workload) ?? items.map((item) => codec.decode(item)));
  values.length = 0;
  const keepLast: Consume = (value) => {
    values[0] = value;
  };
  return { decode: { inputs: [sequence], run: (bytes: Uint8Array) => read(bytes, keepLast) } };
}

const inMemory =
  (makeCodec: () => Promise<Codec>): Contender =>
  async (workload) => {
    const { decodeSequence } = await import('@cborkit/stream');
    const codec = await makeCodec();
    return sequenceEntry(workload, codec, (bytes, consume) => {
      for (const value of decodeSequence(bytes, codec)) consume(value);
    });
  };

const inChunks =
  (makeCodec: () => Promise<Codec>): Contender =>
  async (workload) => {
    const { decodeStream } = await import('@cborkit/stream');
    const codec = await makeCodec();
    return sequenceEntry(workload, codec, async (bytes, consume) => {
      for await (const value of decodeStream(chunksOf(bytes), codec)) consume(value);
    });
  };

const withTags = async () => cborkit({ extensions: [(await import('@cborkit/tags')).standardTags()] });

export const stream: Record<string, Contender> = {
  decodeSequence: inMemory(cborkit),
  decodeStream: inChunks(cborkit),
  'decodeSequence+tags': inMemory(withTags),
  'decodeStream+tags': inChunks(withTags),
};
