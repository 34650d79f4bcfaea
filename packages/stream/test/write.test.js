import { compareBytes, createCodec, decode, encoderFor } from '@cborkit/core';
import { decoderStream, encoderStream, encodeSequence, encodeStream, PieceWriter } from '@cborkit/stream';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';
import { collect, cut, joined, outcome, reusing, settled, stalling } from './support.js';

const withHooks = (write) => createCodec({ extensions: [{ name: 'hooks', write }] });
const hexOf = (...pieces) => toHex(Buffer.concat(pieces));

describe('PieceWriter', () => {
  test('nests arrays, maps and strings', () => {
    const writer = new PieceWriter();
    const pieces = [writer.begin('map', 99), writer.write('a'), writer.begin('array'), writer.write([1])];
    pieces.push(
      writer.begin('bytes'),
      writer.write(fromHex('0102')),
      writer.end(),
      writer.end(),
      writer.end(),
    );
    expect([hexOf(...pieces), writer.depth]).toEqual(['d863bf61619f81015f420102ffffff', 0]);
  });

  test('joins a surrogate pair that two pieces split, and refuses a lone half', () => {
    const writer = new PieceWriter();
    const hex = hexOf(writer.begin('text'), writer.write('a\ud83d'), writer.write('\ude00'), writer.end());
    expect(decode(fromHex(hex))).toBe('a😀');
    writer.begin('text');
    writer.write('\ud83d');
    expect(thrown(() => writer.end()).code).toBe('lone-surrogate');
  });

  test('refuses what would not be CBOR, and goes on', () => {
    const writer = new PieceWriter();
    const refuses = (action) => expect(thrown(action).name).toBe('EncodeError');
    refuses(() => writer.end());
    refuses(() => writer.begin('set'));
    const pieces = [writer.begin('map'), writer.write(1)];
    refuses(() => writer.end());
    refuses(() => writer.write([1, () => {}]));
    pieces.push(writer.begin('text'));
    refuses(() => writer.write(fromHex('00')));
    refuses(() => writer.begin('text'));
    expect(hexOf(...pieces, writer.end(), writer.end())).toBe('bf017fffff');
  });

  test('obeys the codec', () => {
    const codec = withHooks({ prefix: (out) => out.tag(55799), key: (key, out) => out.plainText(key, 2) });
    const half = encoderFor(codec.config, (value, out) => out.float(value));
    const writer = new PieceWriter(codec);
    expect(hexOf(writer.begin('map'), writer.write('a'), writer.write(1, half), writer.end())).toBe(
      'd9d9f7bf4161f93c00ff',
    );
    const sorted = new PieceWriter(withHooks({ compareKeys: compareBytes }));
    expect(thrown(() => sorted.begin('array')).code).toBe('indefinite-length');
    const shallow = new PieceWriter(createCodec({ maxDepth: 1 }));
    shallow.begin('array');
    expect(thrown(() => shallow.write([])).code).toBe('max-depth');
  });
});

test('sequences are encoded whole or as a stream', async () => {
  const values = [1, undefined, null, ['a']];
  expect(toHex(encodeSequence(values))).toBe('01f7f6816161');
  expect(toHex(await joined(encodeStream(values)))).toBe('01f7f6816161');
  expect(encodeSequence([])).toHaveLength(0);
});

test('encodeStream gives all before a bad value, and cancels its source', async () => {
  const source = stalling(1, Symbol());
  const { values, fault } = await outcome(encodeStream(source.stream));
  expect([values, fault.name, source.cancelled]).toEqual([[fromHex('01')], 'EncodeError', true]);
});

describe('transform streams', () => {
  test('carry values there and back', async () => {
    const values = [1, null, undefined, { a: [fromHex('01')] }];
    const streams = [encoderStream(), decoderStream()];
    for (const stream of streams) expect(stream).toBeInstanceOf(TransformStream);
    expect(
      await collect(ReadableStream.from(values).pipeThrough(streams[0]).pipeThrough(streams[1])),
    ).toEqual(values);
  });

  test.each([
    ['01021c', 'bad-head'],
    ['010282', 'truncated'],
  ])('give the items before the fault in %s', async (hex, code) => {
    const { values, fault } = await outcome(new Blob([fromHex(hex)]).stream().pipeThrough(decoderStream()));
    expect([values, fault.code, fault.offset >= 2]).toEqual([[1, 2], code, true]);
  });

  test('let a writer reuse its buffer', async () => {
    const { readable, writable } = decoderStream();
    const items = collect(readable);
    const writer = writable.getWriter();
    for (const chunk of reusing(cut(fromHex('8301020304'), 2))) await writer.write(chunk);
    await writer.close();
    expect(await items).toEqual([[1, 2, 3], 4]);
  });

  describe.each([
    ['decoderStream', decoderStream],
    ['encoderStream', encoderStream],
  ])('%s', (_, make) => {
    test('holds its source back, and passes on cancellation', async () => {
      const source = stalling(...Array(100).fill(fromHex('01')));
      const reader = source.stream.pipeThrough(make()).getReader();
      await reader.read();
      await settled();
      expect(source.pulls).toBeLessThan(5);
      await reader.cancel();
      await settled();
      expect(source.cancelled).toBe(true);
    });

    test('fails both sides on an abort', async () => {
      const controller = new AbortController();
      const { readable, writable } = make(undefined, { signal: controller.signal });
      const pending = readable.getReader().read();
      await settled();
      controller.abort('enough');
      await expect(pending).rejects.toBe('enough');
      await expect(writable.getWriter().closed).rejects.toBe('enough');
    });
  });
});
