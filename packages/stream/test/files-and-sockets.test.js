import { createHash, randomFillSync } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { mkdtemp, open, rm, writeFile } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { encode } from '@cborkit/core';
import { decodeSequence, decodeStream, StreamReader } from '@cborkit/stream';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { describeData } from '#test/data';
import { collect } from './support.js';

describeData('cardano', 'a Cardano chunk from disk', (data) => {
  const name = '01285.chunk';

  test.each([1021, 65_537])(
    'in chunks of %i bytes, its raw blocks make up the file',
    async (highWaterMark) => {
      const reader = new StreamReader(createReadStream(data.path(name), { highWaterMark }));
      const blocks = [];
      while (!(await reader.atEnd())) blocks.push((await reader.readRaw()).bytes);
      expect(blocks.length).toBeGreaterThan(1);
      expect(Buffer.concat(blocks).equals(data.bytes(name))).toBe(true);
    },
  );

  test('decodes as it does in one piece', async () => {
    const blocks = await collect(decodeStream(createReadStream(data.path(name), { highWaterMark: 4099 })));
    expect(isDeepStrictEqual(blocks, [...decodeSequence(data.bytes(name))])).toBe(true);
  });
});

describe('a header and a 100 MB payload', () => {
  const header = { name: 'payload.bin', size: 100_000_000 };
  let directory;
  let path;
  let digest;

  beforeAll(async () => {
    directory = await mkdtemp(join(tmpdir(), 'cborkit-'));
    path = join(directory, 'mixed');
    const hash = createHash('sha256');
    function* content() {
      yield encode(header);
      for (let count = 0; count < 100; count++) {
        const block = randomFillSync(new Uint8Array(header.size / 100));
        hash.update(block);
        yield block;
      }
    }
    await writeFile(path, content());
    digest = hash.digest('hex');
  });

  afterAll(() => rm(directory, { recursive: true }));

  async function expectWhole(reader) {
    expect(await reader.read()).toEqual(header);
    const hash = createHash('sha256');
    for await (const chunk of reader.remaining()) hash.update(chunk);
    expect(hash.digest('hex')).toBe(digest);
  }

  test('come through a file stream', () => expectWhole(new StreamReader(createReadStream(path))));

  test('come through a file handle in exact mode', async () => {
    const file = await open(path);
    onTestFinished(() => file.close());
    await expectWhole(new StreamReader(file, undefined, { exact: true }));
  });

  test('come through a loopback socket, which can still reply', async () => {
    const server = createServer({ allowHalfOpen: true }).listen(0, '127.0.0.1');
    onTestFinished(() => server.close());
    await once(server, 'listening');
    const client = connect(server.address().port, '127.0.0.1');
    onTestFinished(() => client.destroy());
    createReadStream(path).pipe(client);
    const [socket] = await once(server, 'connection');
    await expectWhole(new StreamReader(socket));
    socket.end(encode('received'));
    expect(await collect(decodeStream(client))).toEqual(['received']);
  });
});
