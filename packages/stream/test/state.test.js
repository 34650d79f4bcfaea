// What one item of a stream may and may not leave for the next.

import { createCodec, encode, Tagged } from '@cborkit/core';
import { wrapRead, wrapWrite } from '@cborkit/core/kit';
import { deterministic } from '@cborkit/deterministic';
import { lookBack } from '@cborkit/raw';
import {
  decoderStream,
  decodeSequence,
  decodeStream,
  encoderStream,
  encodeSequence,
  encodeStream,
  PieceWriter,
  PushDecoder,
  StreamReader,
} from '@cborkit/stream';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

// Tag 6 reads and writes how many tags came before it: in its item, and in its sequence.
const counts = (cursor) =>
  [cursor.context, cursor.sequence].map((state) => {
    state.count = (state.count ?? 0) + 1;
    return state.count - 1;
  });
const counted = Symbol('counted');
const counter = {
  name: 'counter',
  provides: [lookBack.of({ scope: 'sequence' })],
  tags: [{ tag: 6, read: (reader) => reader.value() ?? counts(reader) }],
  types: [{ test: (value) => value === counted, write: (_, writer) => writer.value(counts(writer)) }],
};
const codec = createCodec({ extensions: [counter] });
const tag = new Tagged(6, null);
const input = encodeSequence([[tag, tag], tag, tag]);
const values = [[counted, counted], counted, counted];
const expected = JSON.parse('[[[0,0],[1,1]],[0,2],[0,3]]');
const byteByByte = (bytes) => Array.from(bytes, (byte) => Uint8Array.of(byte));
const streamOf = (items) =>
  new ReadableStream({
    start(controller) {
      for (const item of items) controller.enqueue(item);
      controller.close();
    },
  });

async function collect(iterable) {
  const all = [];
  for await (const item of iterable) all.push(item);
  return all;
}

describe('context is empty for each item, and sequence lasts', () => {
  test.each(
    Object.entries({
      decodeSequence: () => decodeSequence(input, codec),
      decodeStream: () => decodeStream(byteByByte(input), codec),
      decoderStream: () => streamOf(byteByByte(input)).pipeThrough(decoderStream(codec)),
      StreamReader: () => new StreamReader(byteByByte(input), codec),
      PushDecoder() {
        const decoder = new PushDecoder(codec);
        return byteByByte(input).flatMap((chunk) => [...decoder.push(chunk)]);
      },
      encodeSequence: () => decodeSequence(encodeSequence(values, codec)),
      encodeStream: () => decodeStream(encodeStream(values, codec)),
      encoderStream: () => decodeStream(streamOf(values).pipeThrough(encoderStream(codec))),
      PieceWriter() {
        const writer = new PieceWriter(codec);
        const array = [writer.begin('array'), writer.write(counted), writer.write(counted), writer.end()];
        return decodeStream([...array, writer.write(counted), writer.write(counted, codec.extend({}))]);
      },
    }),
  )('in %s', async (_, run) => {
    for (const _round of [1, 2]) expect(await collect(run())).toEqual(expected);
  });
});

test('a read that fails leaves the sequence as it was, for any codec', async () => {
  const reader = new StreamReader([encodeSequence([tag, [tag, [[1]]], tag])], codec);
  expect(await reader.read()).toEqual([0, 0]);
  await expect(reader.read(codec.extend({ maxDepth: 2 }))).rejects.toMatchObject({ code: 'max-depth' });
  expect(await reader.read()).toEqual([[0, 1], [[1]]]);
  expect(await reader.read(codec.extend({}))).toEqual([0, 2]);
});

test('ending before the items are taken leaves the sequence as it was', () => {
  const decoder = new PushDecoder(codec);
  const items = decoder.push(input);
  expect(thrown(() => decoder.end()).code).toBe('unread-items');
  expect([...items]).toEqual(expected);
});

test('a write that fails leaves the context and the sequence as they were', () => {
  const writer = new PieceWriter(codec);
  writer.begin('array');
  expect(thrown(() => writer.write([counted, () => {}])).code).toBe('unmapped');
  expect(toHex(writer.write(counted))).toBe('820000');
});

test.each(['skip', 'readRaw'])('%s shows what it passes to an extension that looks back', async (pass) => {
  const reader = new StreamReader(byteByByte(input), codec);
  await reader[pass]();
  expect(await reader.read()).toEqual([0, 2]);
});

test('what would be misread in parts is refused', async () => {
  const sharing = createCodec({
    extensions: [{ name: 'sharing', provides: [lookBack.of({ scope: 'item', tags: [29] })] }],
  });
  const reader = new StreamReader([fromHex('d81d00 8201d81d00 d81d00'.replaceAll(' ', ''))], sharing);
  expect(await reader.read()).toEqual(new Tagged(29, 0));
  await expect(collect(reader.elements())).rejects.toMatchObject({ code: 'needs-whole-item', path: [1] });
  expect(await reader.read()).toEqual(new Tagged(29, 0));
  await expect(new StreamReader([encode(tag)], codec).enter()).rejects.toMatchObject({
    code: 'needs-whole-item',
  });
});

test('the item hooks run once for each whole item, and never for a piece', async () => {
  const seen = [];
  const hooked = createCodec({
    extensions: [
      {
        name: 'hooked',
        provides: [
          wrapRead({ item: (next) => (reader, read) => seen.push('read') && next(reader, read) }),
          wrapWrite({
            item: (next) => (value, writer, write) => seen.push('write') && next(value, writer, write),
          }),
        ],
      },
    ],
  });
  const writer = new PieceWriter(hooked);
  const chunks = [writer.begin('array'), writer.write(1), writer.end(), writer.write([1, 2])];
  const reader = new StreamReader(byteByByte(Buffer.concat(chunks)), hooked);
  expect(await reader.peekKind()).toBe('array');
  expect(await collect(reader.elements())).toEqual([1]);
  expect(await reader.read()).toEqual([1, 2]);
  expect(seen).toEqual(['write', 'read']);
});

test.each(['array', 'map', 'bytes', 'text'])(
  'a deterministic codec in any key order begins no %s',
  (kind) => {
    const writer = new PieceWriter(createCodec({ extensions: [deterministic({ keyOrder: 'any' })] }));
    expect(thrown(() => writer.begin(kind)).code).toBe('indefinite-length');
  },
);
