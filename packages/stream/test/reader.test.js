import { createCodec, decode, decoderFor, encode } from '@cborkit/core';
import { StreamReader } from '@cborkit/stream';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';
import { collect, cut, faultOf, joined, outcome, reusing, stalling } from './support.js';

const text = decoderFor(createCodec().config, (reader) => reader.text());

/** A file in memory, that tells how far it was read. */
function fileOf(bytes) {
  return {
    position: 0,
    async read(buffer, offset, length) {
      const piece = bytes.subarray(this.position, this.position + length);
      buffer.set(piece, offset);
      this.position += piece.length;
      return { bytesRead: piece.length };
    },
  };
}

describe.each([
  ['byte by byte', (bytes, codec) => new StreamReader(reusing(cut(bytes, 1)), codec)],
  ['in threes', (bytes, codec) => new StreamReader(reusing(cut(bytes, 3)), codec)],
  ['in one piece', (bytes, codec) => new StreamReader([bytes], codec)],
  ['exactly', (bytes, codec) => new StreamReader(fileOf(bytes), codec, { exact: true })],
])('reading %s', (_, open) => {
  const readerOf = (hex, codec) => open(fromHex(hex), codec);

  test('reads, peeks, skips and counts', async () => {
    const reader = readerOf('190100 9f1801ff a1616143010203 1802 6161 f7');
    expect([await reader.peekKind(), reader.consumed, await reader.read()]).toEqual(['uint', 0, 256]);
    expect(toHex((await reader.readRaw()).bytes)).toBe('9f1801ff');
    await reader.skip();
    expect(reader.consumed).toBe(14);
    expect(await reader.readRawValue()).toMatchObject({ value: 2, bytes: fromHex('1802') });
    expect([await reader.read(text), await reader.atEnd(), await reader.read()]).toEqual([
      'a',
      false,
      undefined,
    ]);
    expect([await reader.atEnd(), await reader.peekKind()]).toEqual([true, undefined]);
    await expect(reader.read()).rejects.toMatchObject({ name: 'CborError', code: 'no-more-items' });
  });

  test.each(['1c', 'ff', '1901', 'f800'])('peeks at the bad head %s', async (hex) => {
    expect(await readerOf(hex).peekKind()).toBe('invalid');
  });

  test('overlapping calls are served in order', async () => {
    const reader = readerOf('820102 03 04');
    const calls = [reader.read(), reader.read(text).catch(({ code }) => code), reader.skip(), reader.read()];
    expect(await Promise.all(calls)).toEqual([[1, 2], 'type-mismatch', undefined, 4]);
  });

  test('a failed read loses no byte', async () => {
    const reader = readerOf('01 82011c0405');
    await reader.read();
    await expect(reader.read()).rejects.toMatchObject({ code: 'bad-head', offset: 3, path: [1] });
    expect(toHex(await joined(reader.remaining()))).toBe('82011c0405');
  });

  test.each(['82011c00', '82014301', '8201'])('a failed skip of %s keeps failing', async (hex) => {
    const reader = readerOf(hex);
    const { code, offset } = thrown(() => decode(fromHex(hex)));
    await expect(reader.skip()).rejects.toMatchObject({ code, offset });
    await expect(reader.read()).rejects.toMatchObject({ code, offset });
  });

  test.each(['8301810203', '9f01810203ff'])('walks the elements of %s', async (hex) => {
    const reader = readerOf(`${hex}04`, createCodec({ maxArrayLength: 1 }));
    expect(await collect(reader.elements())).toEqual([1, [2], 3]);
    expect([reader.consumed, await reader.read()]).toEqual([hex.length / 2, 4]);
  });

  test.each(['a2016161f76162', 'bf016161f76162ff'])('walks the entries of %s', async (hex) => {
    const reader = readerOf(`${hex}04`);
    expect(Object.fromEntries(await collect(reader.entries(text)))).toEqual({ 1: 'a', undefined: 'b' });
    expect(await reader.read()).toBe(4);
  });

  test('walks strings, and splits no character', async () => {
    const reader = readerOf('43010203 5f410140420203ff 67efbbbff09f9880 7f62c3a96161ff 40 04');
    expect(toHex(await joined(reader.byteChunks()))).toBe('010203');
    expect(toHex(await joined(reader.byteChunks()))).toBe('010203');
    expect((await collect(reader.textChunks())).join('')).toBe('\ufeff😀');
    expect((await collect(reader.textChunks())).join('')).toBe('éa');
    expect([await collect(reader.byteChunks()), await reader.read()]).toEqual([[], 4]);
    const lenient = readerOf('6261c3', createCodec({ invalidText: 'replace' }));
    expect((await collect(lenient.textChunks())).join('')).toBe('a\ufffd');
  });

  test.each([
    ['elements', '8201a1616161ff'],
    ['elements', '8301'],
    ['elements', '8201ff'],
    ['entries', 'bf6161ff'],
    ['entries', 'a16161811c'],
    ['byteChunks', '450102'],
    ['byteChunks', '5f41016161ff'],
    ['byteChunks', '5f4101'],
    ['textChunks', '6261c3'],
  ])('%s of %s fails as decoding does', async (method, hex) => {
    const { fault } = await outcome(readerOf(hex)[method]());
    expect(fault).toEqual(faultOf(thrown(() => decode(fromHex(hex)))));
  });

  test('a character split between chunks of a string is invalid', async () => {
    expect((await outcome(readerOf('7f61c361a9ff').textChunks())).fault.code).toBe('invalid-utf8');
  });

  test('walking the wrong kind consumes nothing', async () => {
    const reader = readerOf('01');
    expect((await outcome(reader.elements())).fault.code).toBe('type-mismatch');
    await expect(reader.enter()).rejects.toMatchObject({ code: 'type-mismatch' });
    await expect(reader.leave()).rejects.toMatchObject({ code: 'not-inside' });
    expect(await reader.read()).toBe(1);
  });

  test('after a loop is left early, the next read is past its item', async () => {
    const reader = readerOf('9f0181025f4100ffff 5f420102420304ff 05');
    for await (const _ of reader.elements()) break;
    for await (const _ of reader.byteChunks()) break;
    expect(await collect(reader)).toEqual([5]);
  });

  test('enters tags and maps to reach a nested array', async () => {
    const reader = readerOf('d863 bf 6161 820102 6162 80 ff 03');
    expect(await reader.enter()).toEqual({ kind: 'tag', tag: 99 });
    expect(await reader.enter()).toEqual({ kind: 'map', length: undefined });
    expect([await reader.read(), await collect(reader.elements())]).toEqual(['a', [1, 2]]);
    await reader.leave();
    expect(await reader.atEnd()).toBe(true);
    await reader.leave();
    expect(await reader.read()).toBe(3);
  });

  test("what is entered counts as depth, and sets its tag's context", async () => {
    const shallow = readerOf('818100', createCodec({ maxDepth: 1 }));
    expect((await outcome(shallow.elements())).fault.code).toBe('max-depth');
    const bytes = (reader) => reader.bytes() && reader.context.hint;
    const extension = { name: 'hint', tags: [{ tag: 21, context: 'hint' }], read: { bytes } };
    const reader = readerOf('d5 8140 40', createCodec({ extensions: [extension] }));
    await reader.enter();
    expect(await collect(reader.elements())).toEqual([21]);
    await reader.leave();
    expect(await reader.read()).toBeUndefined();
  });
});

test('a loop that is ended while it waits leaves no trace', async () => {
  const reader = new StreamReader([fromHex('8301'), fromHex('02'), fromHex('03')]);
  await reader.peekKind();
  const items = reader.items();
  await Promise.all([items.next(), items.return()]);
  expect(await collect(reader.elements())).toEqual([1, 2, 3]);
});

test('changing what buffered gives does not disturb decoding', async () => {
  const reader = new StreamReader([fromHex('018202'), fromHex('03')]);
  await reader.read();
  expect(toHex(reader.buffered())).toBe('8202');
  reader.buffered().fill(0xff);
  expect(await reader.read()).toEqual([2, 3]);
});

test('skipping and walking hold no more than a chunk, whatever the limit', async () => {
  const bytes = Buffer.concat([encode(Array(5000).fill('abc')), encode(new Uint8Array(20_000))]);
  let most = 0;
  function* watched() {
    for (const chunk of cut(Buffer.concat([bytes, bytes]), 100)) {
      yield chunk;
      most = Math.max(most, reader.buffered().length);
    }
  }
  const reader = new StreamReader(watched(), undefined, { maxItemSize: 10 });
  await reader.skip();
  await reader.skip();
  expect(await collect(reader.elements())).toHaveLength(5000);
  expect(await joined(reader.byteChunks())).toHaveLength(20_000);
  expect(most).toBeLessThan(100);
});

describe('remaining', () => {
  test('hands over every byte, and closes the reader', async () => {
    const reader = new StreamReader(reusing(cut(fromHex('01ff1c02030405'), 2)));
    await reader.read();
    const rest = reader.remaining();
    await expect(reader.read()).rejects.toMatchObject({ code: 'reader-closed' });
    expect(thrown(() => reader.remaining()).code).toBe('reader-closed');
    await reader.close();
    expect(toHex(await joined(rest))).toBe('ff1c02030405');
  });

  test('passes on cancellation and abort', async () => {
    const source = stalling();
    await new StreamReader(source.stream).remaining().cancel();
    expect(source.cancelled).toBe(true);
    const controller = new AbortController();
    const reader = new StreamReader(stalling().stream, undefined, { signal: controller.signal });
    const pending = reader.remaining().getReader().read();
    controller.abort('enough');
    await expect(pending).rejects.toBe('enough');
  });

  test('is refused while a read is pending, which close ends', async () => {
    const reader = new StreamReader(stalling().stream);
    const pending = reader.read();
    expect(thrown(() => reader.remaining()).code).toBe('reader-busy');
    await reader.close();
    await expect(pending).rejects.toMatchObject({ code: 'reader-closed' });
  });
});

describe('exact mode', () => {
  const items = [
    '00',
    '1b0000000000000001',
    '8301820203a0',
    '9f5f4101ffbf0102ffff',
    'c1c2781861'.padEnd(56, '61'),
  ];

  test.each(['read', 'readRaw', 'skip'])('%s never goes past the item', async (method) => {
    const file = fileOf(fromHex(`${items.join('')}ffff`));
    const reader = new StreamReader(file, undefined, { exact: true });
    let expected = 0;
    for (const hex of items) {
      await reader[method]();
      expected += hex.length / 2;
      expect([file.position, reader.consumed]).toEqual([expected, expected]);
    }
  });

  test('leaves a BYOB reader just after the item', async () => {
    const byob = new Blob([fromHex('820102ffee')]).stream().getReader({ mode: 'byob' });
    expect(await new StreamReader(byob, undefined, { exact: true }).read()).toEqual([1, 2]);
    expect(toHex((await byob.read(new Uint8Array(9))).value)).toBe('ffee');
  });

  test('takes a byte stream', async () => {
    const reader = new StreamReader(new Blob([fromHex('820102ffee')]).stream(), undefined, { exact: true });
    expect([await reader.read(), reader.buffered().length]).toEqual([[1, 2], 0]);
    expect(toHex(await joined(reader.remaining()))).toBe('ffee');
  });

  test('refuses a source that cannot be asked for a size', () => {
    for (const source of [[], stalling().stream, stalling().stream.getReader()]) {
      expect(thrown(() => new StreamReader(source, undefined, { exact: true })).code).toBe('invalid-source');
    }
  });
});
