import { basename } from 'node:path';
import { createCodec } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { decodeSequence } from '@cborkit/stream';
import { expect, test } from 'vitest';
import { fromHex } from '#test/bytes';
import { describeData } from '#test/data';
import { rfcVectors } from '#test/rfc-vectors';
import { bytesOf, expectSame, file, linesOf, run, textOf } from './run.js';

/** The names of the files that one run of validate accepts. It must name each of the others in an error. */
async function accepted(options, paths) {
  const { stdout, stderr } = await run(['validate', ...options.split(' '), ...paths]);
  const valid = [...stdout.matchAll(/^(.*): valid/gm)].map((match) => match[1]);
  expect(stderr.match(/\[[a-z8-]+\]$/gm) ?? []).toHaveLength(paths.length - valid.length);
  return valid.map((path) => basename(path));
}

describeData('rfc8949', 'the RFC vectors', (data) => {
  test('validate accepts the good ones and no others', async () => {
    const vectors = rfcVectors(data);
    const paths = vectors.map(({ encoded }, index) => file(`${index}`, encoded));
    const valid = new Set(await accepted('--single -f binary', paths));
    expect(
      vectors.filter(({ fail }, index) => valid.has(`${index}`) === fail).map(({ title }) => title),
    ).toEqual([]);
  });

  test('each comes back exactly from notation', async () => {
    const good = Buffer.concat(rfcVectors(data).flatMap(({ fail, encoded }) => (fail ? [] : [encoded])));
    expectSame(await bytesOf('from-diag', await bytesOf('diag --indicators -f binary', good)), good);
  });

  test('each .edn file holds the same data as its .cbor file', async () => {
    const suites = data.list('.cbor').map((name) => data.path(name));
    const parsed = await bytesOf(['from-diag', ...suites.map((path) => path.replace(/cbor$/, 'edn'))]);
    expectSame(await bytesOf('canonicalize', parsed), await bytesOf(['canonicalize', ...suites]));
  });
});

describeData('corpus', 'the benchmark documents', (data) => {
  test.concurrent.each(data.list('.json'))('%s', async (name) => {
    const json = await textOf('to-json', await bytesOf(['from-json', data.path(name)]));
    expect(JSON.stringify(JSON.parse(json)) === JSON.stringify(JSON.parse(data.text(name)))).toBe(true);
    expect(await textOf([data.path(name)])).toMatch(/: JSON.*1 item.*the same bytes/s);
  });
});

describeData('cardano', 'Cardano blocks', (data) => {
  const chunk = data.path('01285.chunk');

  test('the hex files are detected and read exactly', async () => {
    const names = data.list('.block');
    const blocks = await bytesOf(['get', '.', '-t', 'binary', ...names.map((name) => data.path(name))]);
    expectSame(blocks, fromHex(names.map((name) => data.text(name)).join('')));
  });

  test('the chunk becomes a line of JSON for each block', async () => {
    const eras = [...decodeSequence(data.bytes('01285.chunk'))].map(([era]) => era);
    expect((await linesOf(['to-json', chunk])).map((line) => JSON.parse(line)[0])).toEqual(eras);
  });

  test('explain shows every byte', async () => {
    const lines = await linesOf(['explain', data.path('alonzo1.block')]);
    expect(lines.map((line) => /\|([^#]*)/.exec(line)[1].replaceAll(' ', '')).join('')).toBe(
      data.text('alonzo1.block').trim(),
    );
  });

  test('canonicalize gives what the deterministic codec writes', async () => {
    const codec = createCodec({ extensions: deterministic({ check: false }), floats: 'boxed' });
    const expected = [...decodeSequence(data.bytes('01285.chunk'), codec)].map((block) =>
      codec.encode(block),
    );
    expectSame(await bytesOf(['canonicalize', chunk]), Buffer.concat(expected));
  });
});

describeData('webauthn', 'attestation objects', (data) => {
  test('are read from base64url, one a line', async () => {
    const name = 'attestation-objects.b64url.txt';
    const lines = data.text(name).trim().split('\n');
    expect(await linesOf(['get', '.', '-p', 'webauthn', '-t', 'hex', data.path(name)])).toEqual(
      lines.map((line) => Buffer.from(line, 'base64url').toString('hex')),
    );
    expect(await linesOf(['get', 'fmt', '--content', data.path(name)])).toContain('tpm');
  });
});

describeData('dag-cbor', 'DAG-CBOR fixtures', (data) => {
  test('are valid, and come back from another canonical form', async () => {
    const names = data.list('.dag-cbor');
    const paths = names.map((name) => data.path(name));
    expect(await accepted('-p dag-cbor -f binary', paths)).toHaveLength(names.length);
    const other = await bytesOf(['canonicalize', '-f', 'binary', ...paths]);
    const original = Buffer.concat(names.map((name) => data.bytes(name)));
    expect(other.equals(original)).toBe(false);
    expectSame(await bytesOf('canonicalize -f binary -p dag-cbor', other), original);
  });
});

describeData('cose', 'COSE examples', (data) => {
  test('the good messages pass the preset', async () => {
    const examples = data.list('.json').map((name) => JSON.parse(data.text(name)));
    const messages = examples.filter(({ fail }) => !fail).map(({ output }) => output.cbor);
    expect(await textOf('validate -p cose', messages.join('\n'))).toContain(`${messages.length} items (hex)`);
  });
});

describeData('json-syntax', 'the JSON syntax suite', (data) => {
  test('from-json takes all that must parse', async () => {
    const paths = data
      .list('.json')
      .filter((name) => name.startsWith('y_'))
      .map((name) => data.path(name));
    expect(await linesOf(['from-json', '--duplicate-keys', 'last', '-t', 'hex', ...paths])).toHaveLength(
      paths.length,
    );
  });

  // These are the ones that telling JSON from JSON Lines could let through.
  const doubtful = data
    .list('.json')
    .filter((name) => name.startsWith('n_') && /^\s*$|\n./.test(data.text(name)));
  test.concurrent.each(doubtful)('from-json refuses %s', async (name) => {
    expect((await run(['from-json', data.path(name)])).status).toBe(1);
  });
});
