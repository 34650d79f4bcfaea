import { Duplex, PassThrough, Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { createDecoder, createEncoder } from '@cborkit/core';
import * as streams from '@cborkit/stream';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { findChromium, launchChromium, noBrowser } from '#test/browser';
import { fromHex, thrown, toHex } from '#test/bytes';
import { missingSuite } from '#test/data';
import { collect, joined, outcome, settled, stalling } from './support.js';
import { compare, runScenarios } from './web-scenarios.js';

const { boxed, decodeStream, decoderStream, encoderStream, encodeStream, StreamReader } = streams;

function expectParity({ decoder, textDecoder, encoder, uncutTextDecoder }) {
  expect(decoder).toEqual(textDecoder);
  expect(encoder).toEqual(uncutTextDecoder);
  expect(decoder['a pipe that is cut off']).toEqual({ input: 'an error', output: 'an error' });
  expect(decoder['abort with no read pending'].readerClosed).toBe('the reason');
  expect(decoder['cancel reaches the source of a pipe'].cancelled).toBe('the reason');
}

test('in Node, both transform streams end as TextDecoderStream does', async () => {
  expectParity(await compare(runScenarios, streams));
});

if (!findChromium()) missingSuite('Web Streams in Chromium', noBrowser);
else {
  test('in Chromium, both transform streams end as TextDecoderStream does', {
    timeout: 120_000,
  }, async () => {
    const { outputFiles } = await build({
      stdin: {
        contents: `import * as streams from '../src/index.ts';
          import { compare, runScenarios } from './web-scenarios.js';
          globalThis.report = () => compare(runScenarios, streams);`,
        resolveDir: fileURLToPath(new URL('.', import.meta.url)),
      },
      bundle: true,
      write: false,
    });
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      await page.addScriptTag({ content: outputFiles[0].text });
      expectParity(await page.evaluate('report()'));
    } finally {
      await browser.close();
    }
  });
}

describe('decoderStream', () => {
  const sides = () => {
    const { readable, writable } = decoderStream();
    return { reader: readable.getReader(), writer: writable.getWriter() };
  };

  test('the write with a fault fails, and the items before it are still delivered', async () => {
    const { reader, writer } = sides();
    const first = reader.read();
    await expect(writer.write(fromHex('01 02 61ff'))).rejects.toMatchObject({ code: 'invalid-utf8' });
    expect([(await first).value, (await reader.read()).value]).toEqual([1, 2]);
    await expect(reader.read()).rejects.toMatchObject({ code: 'invalid-utf8', offset: 2 });
  });

  test.each([
    ['00', undefined],
    ['82', 'truncated'],
  ])('a large chunk that ends in %s is written and closed before it is read', async (last, code) => {
    const { reader, writer } = sides();
    const first = reader.read();
    await writer.write(fromHex(`${'63616263'.repeat(40_000)}${last}`));
    expect((await writer.close().catch((error) => error))?.code).toBe(code);
    let count = 0;
    const rest = (async () => {
      for (let next = await first; !next.done; next = await reader.read()) count++;
    })();
    expect([(await rest.catch((error) => error))?.code, count]).toEqual([code, code ? 40_000 : 40_001]);
  });

  test('a large chunk is decoded only a little ahead of the reader', async () => {
    let count = 0;
    const codec = createDecoder({ extensions: { name: 'count', read: { checkText: () => count++ } } });
    const source = stalling(fromHex(`${'63616263'.repeat(40_000)}1c`));
    const readable = source.stream.pipeThrough(decoderStream(codec));
    const reader = readable.getReader();
    await reader.read();
    await settled();
    expect(count).toBeLessThan(20_000);
    reader.releaseLock();
    const { values, fault } = await outcome(readable);
    expect([values.length, fault.code, source.cancelled]).toEqual([39_999, 'bad-head', true]);
  });

  test('two pending reads are both served from a chunk that starts with a large item', async () => {
    const { reader, writer } = sides();
    const reads = [reader.read(), reader.read()];
    await settled();
    await writer.write(fromHex(`5a00020000${'00'.repeat(0x20000)}07`));
    expect((await reads[1]).value).toBe(7);
  });

  test('an abort does not wait for a write that waits for a read', async () => {
    const { reader, writer } = sides();
    const write = writer.write(fromHex('01')).catch(() => 'failed');
    await settled();
    await writer.abort('enough');
    expect(await write).toBe('failed');
    await expect(reader.closed).rejects.toBe('enough');
  });
});

test.each([
  ['decoderStream', (signal) => decoderStream(undefined, { signal }).readable],
  ['encoderStream', (signal) => encoderStream(undefined, { signal }).readable],
  ['encodeStream', (signal) => encodeStream(stalling().stream, undefined, { signal })],
  ['remaining', (signal) => new StreamReader(stalling().stream, undefined, { signal }).remaining()],
])('a signal fails %s with no read pending', async (_, make) => {
  const controller = new AbortController();
  const { closed } = make(controller.signal).getReader();
  controller.abort('enough');
  await expect(closed).rejects.toBe('enough');
  await expect(make(controller.signal).getReader().closed).rejects.toBe('enough');
});

test.each([
  ['encodeStream', (source) => encodeStream(source)],
  ['remaining', (source) => new StreamReader(source).remaining()],
  ['decodeStream', (source) => ReadableStream.from(decodeStream(source))],
])('the reason for cancelling %s reaches its source', async (_, make) => {
  const reasons = [];
  await make(new ReadableStream({ cancel: (reason) => void reasons.push(reason) })).cancel('enough');
  expect(reasons).toEqual(['enough']);
});

test('a locked stream of values is refused', () => {
  const { stream } = stalling();
  stream.getReader();
  expect(thrown(() => encodeStream(stream)).code).toBe('invalid-source');
});

describe('Node streams', () => {
  test.each([
    ['decodeStream', decodeStream],
    ['StreamReader', (source) => new StreamReader(source)],
    ['encodeStream', encodeStream],
  ])('one that fails before the first read of %s fails that read', async (_, open) => {
    const source = new PassThrough();
    const items = open(source);
    source.destroy(new Error('reset'));
    await settled();
    await expect(collect(items)).rejects.toThrow('reset');
  });

  test('null passes through object mode in a box, both ways', async () => {
    const bytes = () => Readable.from([fromHex('01f602f7')]);
    const boxes = [1, null, 2, undefined].map((value) => ({ value }));
    const decoding = Duplex.fromWeb(decoderStream(boxed()), { objectMode: true });
    expect(await collect(bytes().pipe(decoding))).toStrictEqual(boxes);
    expect(await collect(Readable.from(decodeStream(bytes(), boxed())))).toStrictEqual(boxes);
    const encoding = Duplex.fromWeb(encoderStream(boxed()), { objectMode: true });
    expect(toHex(await joined(Readable.from(boxes).pipe(encoding)))).toBe('01f602f7');
  });

  test('boxed takes either half of a codec, and refuses a value with no box', () => {
    expect(boxed(createDecoder()).decode(fromHex('f6'))).toEqual({ value: null });
    expect(thrown(() => encodeStream([], boxed(createDecoder()))).code).toBe('invalid-codec');
    expect(thrown(() => boxed(createEncoder()).encode(1)).code).toBe('not-boxed');
    expect(thrown(() => boxed({})).code).toBe('invalid-codec');
  });
});
