import { Readable } from 'node:stream';
import { isDeepStrictEqual } from 'node:util';
import { createCodec, decoderFor, encode, Reader } from '@cborkit/core';
import { decodeSequence, decodeStream, encodeSequence, PushDecoder } from '@cborkit/stream';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { fromHex, thrown } from '#test/bytes';
import { describeData } from '#test/data';
import { rfcVectors } from '#test/rfc-vectors';
import { collect, cut, faultOf, outcome, reusing, settled, stalling } from './support.js';

// A hook makes the stream find each item's end first, where the plain codec tries decoding at once.
const hooked = createCodec({ extensions: [{ name: 'hook', read: { checkTag() {} } }] });
const codecs = [undefined, hooked];

describeData('rfc8949', 'RFC 8949 vectors', (data) => {
  test('cut at every byte, give the result or error of one piece', async () => {
    const vectors = rfcVectors(data);
    expect(vectors.length).toBeGreaterThan(100);
    for (const { encoded, title } of vectors) {
      const whole = await outcome(decodeSequence(encoded));
      const cuts = Array.from(encoded, (_, at) => [encoded.subarray(0, at), encoded.subarray(at)]);
      for (const chunks of [...cuts, [...cut(encoded, 1)]]) {
        for (const codec of codecs) {
          const streamed = await outcome(decodeStream(chunks, codec));
          if (!isDeepStrictEqual(streamed, whole)) expect(streamed, title).toStrictEqual(whole);
        }
      }
    }
  });
});

test('damaged sequences, cut anywhere, give the items and error of one piece', async () => {
  const damage = fc.array(
    fc.tuple(fc.nat(), fc.constantFrom(0xff, 0x1c, 0x5f, 0x7f, 0x9f, 0xbf, 0xc1, 0x80, 0x9b)),
    { maxLength: 2 },
  );
  const sizes = fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1, maxLength: 4 });
  const tight = createCodec({ maxDepth: 2, maxArrayLength: 4, maxStringSize: 8, maxItems: 9 });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.jsonValue()), damage, sizes, async (values, changes, chunkSizes) => {
      const bytes = encodeSequence(values);
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      for (const codec of [...codecs, tight]) {
        const streamed = await outcome(decodeStream(reusing(cut(bytes, ...chunkSizes)), codec));
        expect(streamed).toEqual(await outcome(decodeSequence(bytes, codec)));
      }
    }),
    { seed: 8742, numRuns: 600 },
  );
});

describe('decodeStream', () => {
  const chunks = () => [fromHex('0182'), fromHex(''), fromHex('0203f7')];
  test.each([
    ['an array', chunks],
    ['ArrayBuffers', () => chunks().map(({ buffer }) => buffer)],
    ['one byte array', () => fromHex('01820203f7')],
    ['a Node stream', () => Readable.from(chunks())],
    ['a Web stream', () => new Blob(chunks()).stream()],
  ])('reads %s', async (_, source) => {
    expect(await collect(decodeStream(source()))).toEqual([1, [2, 3], undefined]);
  });

  test.each([
    ['636162', '63', 'abc'],
    ['1901', '00', 256],
    ['8201', '02', [1, 2]],
  ])('waits for the rest of %s, and fails if it never comes', async (start, rest, value) => {
    expect(await collect(decodeStream([fromHex(start), fromHex(rest)]))).toEqual([value]);
    expect((await outcome(decodeStream([fromHex(start)]))).fault.name).toBe('TruncatedError');
  });

  test("offsets count from the stream's start", async () => {
    const bytes = Buffer.concat([Buffer.alloc(50_000), fromHex('a1616161ff')]);
    const { values, fault } = await outcome(decodeStream(cut(bytes, 999)));
    expect([values.length, fault.offset, fault.path]).toEqual([50_000, 50_003, ['a']]);
  });

  test('views stay good when the source reuses its buffer', async () => {
    const values = Array.from({ length: 500 }, (_, index) => new Uint8Array(100).fill(index));
    const source = reusing(cut(encodeSequence(values), 333));
    expect(await collect(decodeStream(source, createCodec({ bytes: 'view' })))).toEqual(values);
  });

  test('a hook runs once for each item, however it is cut', async () => {
    const read = vi.fn((reader) => reader.value());
    const tagged = createCodec({ extensions: [{ name: 'count', tags: [{ tag: 1, read }] }] });
    for (const codec of [tagged, decoderFor(createCodec().config, read)]) {
      read.mockClear();
      await collect(decodeStream(cut(fromHex('82c10102'.repeat(100)), 3, 41), codec));
      expect(read).toHaveBeenCalledTimes(100);
    }
  });

  test('an item is not parsed again for each chunk', async () => {
    const bytes = encode(Array(2000).fill('x'.repeat(30)));
    await collect(decodeStream([encode([[]])]));
    const head = vi.spyOn(Reader.prototype, 'head');
    await collect(decodeStream(cut(bytes, 7)));
    const calls = head.mock.calls.length;
    head.mockRestore();
    expect(calls).toBeGreaterThan(0);
    expect(calls).toBeLessThan(3 * 2000);
  });

  test.each(['5a00010000', '9a00010000', '825903e8', `9f${'00'.repeat(1000)}`])(
    'an item over the limit is refused without waiting for it (%#)',
    async (hex) => {
      const source = stalling(fromHex(`01${hex}`));
      const { values, fault } = await outcome(decodeStream(source.stream, undefined, { maxItemSize: 1000 }));
      expect([values, fault.code, fault.offset, source.cancelled]).toEqual([[1], 'max-item-size', 1, true]);
    },
  );

  test('the limit is the same however the item is cut', async () => {
    for (const size of [1, 3, 100]) {
      const source = cut(fromHex('83010203 8401020304'), size);
      const { values, fault } = await outcome(decodeStream(source, undefined, { maxItemSize: 4 }));
      expect([values, fault.code, fault.offset]).toEqual([[[1, 2, 3]], 'max-item-size', 4]);
    }
  });

  test('reads only on demand, and cancels when the loop is left', async () => {
    const source = stalling(fromHex('0102'), fromHex('03'));
    for await (const item of decodeStream(source.stream)) if (item === 2) break;
    expect([source.pulls, source.cancelled, source.stream.locked]).toEqual([1, true, false]);
  });

  test('an abort ends a pending read, on every kind of source', async () => {
    const web = stalling();
    const node = new Readable({ read() {} });
    const stuck = (async function* () {
      yield await new Promise(() => {});
    })();
    for (const source of [web.stream, node, stuck]) {
      const controller = new AbortController();
      const pending = decodeStream(source, undefined, { signal: controller.signal }).next();
      await settled();
      controller.abort('enough');
      await expect(pending).rejects.toBe('enough');
    }
    expect([web.cancelled, node.destroyed]).toEqual([true, true]);
    const aborted = decodeStream([fromHex('01')], undefined, { signal: AbortSignal.abort('early') });
    await expect(aborted.next()).rejects.toBe('early');
  });

  test("a source's error comes after the items before it", async () => {
    function* failing() {
      yield fromHex('0182');
      throw new Error('reset');
    }
    expect(await outcome(decodeStream(failing()))).toMatchObject({
      values: [1],
      fault: { message: 'reset' },
    });
  });

  test('wrong arguments are refused', async () => {
    expect((await outcome(decodeStream(['text']))).fault.code).toBe('not-bytes');
    expect(thrown(() => decodeStream(5)).code).toBe('invalid-source');
    expect(thrown(() => decodeStream([], { maxItemSize: 5 })).code).toBe('invalid-codec');
    expect(thrown(() => decodeStream([], undefined, { max: 5 })).code).toBe('unknown-option');
    expect(thrown(() => decodeSequence()).code).toBe('not-bytes');
  });
});

describe('PushDecoder', () => {
  test('gives items as they become whole', () => {
    const decoder = new PushDecoder();
    expect(['0182', '02', '0304'].map((hex) => [...decoder.push(fromHex(hex))])).toEqual([
      [1],
      [],
      [[2, 3], 4],
    ]);
    decoder.end();
    expect(decoder.consumed).toBe(5);
    expect(thrown(() => decoder.push(fromHex('00'))).code).toBe('reader-closed');
  });

  test('keeps what was not taken', () => {
    const decoder = new PushDecoder();
    const [header] = decoder.push(fromHex('0102'));
    expect([header, decoder.buffered()]).toEqual([1, fromHex('02')]);
    expect(thrown(() => decoder.end()).code).toBe('unread-items');
    expect(decoder.buffered()).toEqual(fromHex('02'));
  });

  test('an end inside an item is the error of one piece', () => {
    const decoder = new PushDecoder();
    expect([...decoder.push(fromHex('018201'))]).toEqual([1]);
    expect(faultOf(thrown(() => decoder.end()))).toEqual(
      faultOf(thrown(() => [...decodeSequence(fromHex('018201'))])),
    );
  });
});
