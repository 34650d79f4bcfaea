import { once } from 'node:events';
import { encodeSequence } from '@cborkit/stream';
import { describe, expect, test } from 'vitest';
import { bytesOf, expectFailure, expectSame, file, finished, run, start, textOf } from './run.js';

const savedForms = {
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  PowerShell: (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16BE with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
};

describe.concurrent.each(Object.entries(savedForms))('saved as %s', (_, save) => {
  test.each([
    ['get . -t hex', '# a map\n0xA1, 0x61,\n0x61, 0x01\n', 'a1616101\n'],
    ['get . -t hex', 'oWFhAQ\n\noWFh+T4A\n', 'a1616101\na16161f93e00\n'],
    ['from-json -t hex', '\n{\n"上": 1}\n', 'a163e4b88a01\n'],
    ['from-json -t hex', '["上"]\n\n[2]\n', '8163e4b88a\n8102\n'],
    ['from-diag -t hex', '# é\n{"上": 1}\n', 'a163e4b88a01\n'],
  ])('%s of %j', async (args, text, expected) => {
    expect(await textOf(args, save(text))).toBe(expected);
  });
});

test.concurrent.each([
  [
    'diag',
    Buffer.from('a1 01 02\n# café au lait, and more\n', 'latin1'),
    2,
    /looks like hex.*line 2.*--from binary/,
  ],
  ['diag', '\x1b[32ma1 01 02\x1b[0m\n', 2, /looks like hex/],
  ['diag', 'omRuYW1lZFpv\0w6sBgvk+ACY=\n', 2, /looks like base64/],
  ['diag', Buffer.from('# é\na1 01 02\n', 'utf16le'), 2, /looks like hex/],
  ['diag', '{"a": 1}', 1, /from-json/],
  ['diag', 'oWFhAQ\noWFh\noWFhAQ\n', 1, /line 2: .*truncated/],
  ['diag -f hex', 'a1\n01 0g', 1, /line 2, column 5/],
  ['from-diag', Buffer.from('1\n"é"\n', 'latin1'), 1, /line 2 is not UTF-8/],
  ['from-json', Buffer.from('["é"]', 'latin1'), 1, /save the file as UTF-8/],
  ['from-json', '[1]\r[2]\r', 1, /not in CR alone/],
  ['from-json', '```json\n[1]\n```', 1, /Markdown/],
  ['from-json', '[1, NaN]', 1, /from-diag reads them/],
])('%s names what is wrong with its input (case %#)', (...args) => expectFailure(...args));

test('an empty input is an empty sequence, with a note', async () => {
  expect(await run('to-json', '')).toMatchObject({
    status: 0,
    stdout: '',
    stderr: 'cborkit: stdin holds no items\n',
  });
});

describe.concurrent('long input', () => {
  const values = Array.from({ length: 1200 }, (_, index) =>
    index % 4 ? 'é\n1,'.repeat(index % 400) : { index, bytes: new Uint8Array(index).fill(index) },
  );
  const bytes = Buffer.from(encodeSequence(values));
  const wrap = (text, width) => text.replace(new RegExp(`.{${width}}`, 'g'), '$&\r\n');
  const hex = bytes.toString('hex');

  test.each([
    ['hex on one line', () => hex],
    ['hex wrapped inside bytes', () => wrap(hex, 61)],
    ['a list of 0x', () => hex.replace(/../g, '0x$&, ')],
    ['hex in quotes', () => `"${hex}"`],
    ['base64 on one line', () => bytes.toString('base64')],
    ['base64 wrapped inside groups', () => wrap(bytes.toString('base64url'), 61)],
    ['base64url, an item a line', () => bytesOf('get . -t base64url', bytes)],
  ])('%s', async (_, write) => {
    expect(bytes.length).toBeGreaterThan(2 ** 20 * 0.75);
    expectSame(await bytesOf('get . -t binary', await write()), bytes);
  });

  test('base64 lines longer than any paste', async () => {
    const items = Buffer.from(encodeSequence([new Uint8Array(2e6).fill(7), new Uint8Array(1e6 + 1), 1]));
    expectSame(await bytesOf('get . -t binary', await bytesOf('get . -t base64url', items)), items);
  });

  test.each(['0', '2'])('notation with an indent of %s', async (indent) => {
    expectSame(await bytesOf('from-diag', await bytesOf(`diag -i ${indent}`, bytes)), bytes);
  });

  test('one item of notation, whose lines look like a sequence', async () => {
    expect(await textOf('from-diag -t hex', `[\n${'1,\n'.repeat(65_536)}]`)).toBe(
      `9a00010000${'01'.repeat(65_536)}\n`,
    );
  });

  test.each([
    ['from-diag', '[1]\n'],
    ['from-json', '[1]\n'],
    ['validate -f hex', '8101\n'],
    ['validate -f base64', 'gQE\n'],
  ])('%s gives the line of a late fault', (args, line) =>
    expectFailure(args, `${line.repeat(40_000)}?\n`, 1, 'line 40001, column 1'),
  );

  test('a fault in a file is counted from its start', () =>
    expectFailure(
      ['to-json', file('long.cbor', Buffer.concat([bytes, Buffer.of(0xff)]))],
      '',
      1,
      `item 1201: unexpected byte 0xff at offset ${bytes.length}`,
    ));
});

test.concurrent.each([
  ['to-json', Buffer.of(0x81, 1), '[1]\n'],
  ['diag -f hex', '8101\n', '[1]\n'],
  ['diag -f base64', 'gQE\n', '[1]\n'],
  ['from-json -t hex', '[1]\n', '8101\n'],
  ['canonicalize -t hex', Buffer.of(0x9f, 1, 0xff), '8101\n'],
])('%s answers each item while its input is still open', async (args, item, expected) => {
  const child = start(args);
  for (let round = 0; round < 2; round++) {
    child.stdin.write(item);
    expect(`${await once(child.stdout, 'data')}`).toBe(expected);
  }
  child.stdin.end();
  expect((await finished(child)).status).toBe(0);
});
