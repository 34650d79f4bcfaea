import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { directory, expectFailure, file, finished, linesOf, run, start, textOf } from './run.js';

describe.concurrent('with no command', () => {
  test('shows an example, though stdin stays open', async () => {
    const { status, stdout } = await finished(start(''));
    expect(status).toBe(0);
    expect(stdout).toMatch(/18446744073709551615.*an example: JSON.*the same bytes/s);
  });

  test.each([
    ['{"a": 1.0}', /"a": 1\.0.*stdin: JSON.*a16161f93c00.*the same bytes/s],
    ['[1]\n[2]\n', /JSON.*2 items, 4 bytes/s],
    ['"text"', /JSON.*6474657874/s],
    ['[0x18, 0x01]', /^1\n.*hex.*other bytes for 1 item/s],
    [Buffer.from('a2613100613000', 'hex'), /binary.*the same bytes/s],
  ])('tells JSON from CBOR: %s', async (input, expected) => {
    expect(await textOf('-', input)).toMatch(expected);
  });

  test('asks when it cannot tell', async () => {
    await expectFailure('-', '10\n', 2, '--from json or --from hex');
    expect(await textOf('--from hex -', '10\n')).toMatch(/^16\n/);
  });
});

test.concurrent.each([
  ['diag', '82 01', 1, /\[truncated\]/],
  ['to-json', '01 02 ff', 1, /item 3: .* at offset 2/],
  ['validate', 'a2 0100 0100', 1, /duplicate-key/],
  ['validate', 'c0 01', 1, /tag-content/],
  ['validate', '', 1, /no item/],
  ['validate --single', '01 02', 1, /offset 1 \[trailing-bytes/],
  ['validate -p dag-cbor', '01 02', 1, /trailing-bytes/],
  ['from-json', '{"a": 1}\n{"a":\n1}', 1, /line 2/],
  ['from-json', '{"a": 1, "a": 2}', 1, /--duplicate-keys/],
  ['from-diag', '[1,\n nope]', 1, /line 2, column 2/],
  ['get a', 'a2 616101 616102', 1, /--duplicate-keys/],
  ['dig x', '', 2, /none of the commands diag/],
  ['diag --nope', '', 2, /unknown option/],
  ['diag -p nope', '', 2, /dag-cbor/],
  ['diag -i 99', '', 2, /0 to 10/],
  ['-p dcbor diag', '', 2, /after the command/],
  ['get a[1', '', 2, /cannot read the path/],
  ['canonicalize -p dcbor --key-order length-first', '', 2, /own order/],
  ['validate -p dcbor', '81 f93c00', 3, /unreduced-float/],
  ['validate -p ctap2', '18 01', 3, /long-head/],
  ['validate --canonical', '01 1801', 3, /item 2: not canonical at offset 1/],
  ['from-diag -p dag-cbor', '{1: 2}', 3, /key-type/],
  ['diag -f hex', `${'81'.repeat(100_000)}00`, 3, /max-depth/],
  ['get a.b', 'a1 6161 01', 4, /nothing at a\.b/],
  ['get b --skip-missing', 'a1 6161 01', 4, /no item/],
  ['diag missing.cbor', '', 5, /cannot read missing.cbor: no such file/],
  ['diag .', '', 5, /directory/],
  ['diag -o missing/out', '00', 5, /cannot write missing\/out/],
])('exit code: %s (case %#)', async (args, input, status, message) => {
  const { stderr } = await expectFailure(args, input, status, message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test.concurrent.each([
  ['validate --sequence', '', 'stdin: valid, 0 items (binary)'],
  ['validate --ignore-tags', 'c0 01', 'stdin: valid, 1 item (hex)'],
  ['validate', 'a2 0100 f93c0000', 'stdin: valid, 1 item (hex)'],
  ['validate', 'c1 f93e00', 'stdin: valid, 1 item (hex)'],
  ['to-json -p ctap2', '18 01', '1'],
  ['to-json -i 1', '81 01', '[\n 1\n]'],
  ['from-json --duplicate-keys last -t hex', '{"a": 1, "a": 2}', 'a1616102'],
  ['diag', '6161 6162 01', '"a"\n, "b"\n1'],
  ['diag --ascii', '62 c3ab', '"\\u00eb"'],
  ['get 1', 'a2 6131 00 01 f5', 'true'],
  ['get ["1"]', 'a2 6131 00 01 f5', '0'],
  ['get -1', 'a1 20 07', '7'],
  ['get $["a.]"][0]', 'a1 63612e5d c6 81 07', '7'],
  ["get [h'01']", 'a1 4101 07', '7'],
  ['get /a~1b/0', 'a1 63612f62 81 07', '7'],
  ['get a -p kubernetes -t json', 'd9d9f7 a1 4161 4162', '"b"'],
  ['get a --skip-missing', 'a1616101 a0 a1616102', '1\n2'],
  ['get 0 --content -t hex', '81 d818 5f41014102ff', '0102'],
])('%s of %s', async (args, input, expected) => {
  expect(await textOf(args, input)).toBe(`${expected}\n`);
});

test('validate checks every file, and exits as the first bad one says', async () => {
  const paths = [file('a.hex', '82 01'), file('b.hex', '81 01'), 'missing'];
  const { stdout } = await expectFailure(['validate', ...paths], '', 1, /a\.hex.*\n.*missing/);
  expect(stdout).toBe(`${paths[1]}: valid, 1 item (hex)\n`);
});

test('explain counts offsets through a sequence, and marks what a preset refuses', async () => {
  const { stdout } = await expectFailure('explain -p dcbor', '01 81 1801 02', 3, /offset 2/);
  const lines = stdout.trimEnd().split('\n');
  expect(lines.map((line) => line.split('#')[0].trim())).toEqual([
    '0 | 01',
    '1 | 81',
    '2 |   18 01',
    '2 | ^-- long-head',
  ]);
});

describe.concurrent('--extension', () => {
  const extension = `{ name: 'even', tags: [{ tag: 999, read(reader) {
    if (reader.integer() % 2) throw new Error('odd');
  } }] }`;
  mkdirSync(join(directory, 'node_modules/even'), { recursive: true });
  file('node_modules/even/package.json', '{"type": "module", "exports": {"import": "./index.js"}}');
  file('node_modules/even/index.js', `export const even = () => [${extension}]; export const other = 1;`);
  file('default.mjs', `export default ${extension};`);
  file('common.cjs', `exports.even = () => (${extension});`);
  file('dates.mjs', "export default { name: 'mine', tags: [{ tag: 0, read: (reader) => reader.value() }] };");

  test.each(['default.mjs', './common.cjs', 'even#even'])('%s', async (module) => {
    expect(await linesOf(`to-json -e ${module}`, 'd903e7 02')).toEqual(['2']);
    await expectFailure(`validate -e ${module}`, 'd903e7 03', 1, /odd/);
  });

  test('may take over a standard tag', async () => {
    expect((await run('validate -e dates.mjs', 'c0 01')).status).toBe(0);
  });

  test.each([
    ['even', /even, other/],
    ['even#other', /no extension/],
    ['./missing.mjs', /cannot load the extension/],
    ['default.mjs -e common.cjs', /both claim tag 999/],
  ])('%s is a usage error', (module, message) => expectFailure(`diag -e ${module}`, '00', 2, message));
});
