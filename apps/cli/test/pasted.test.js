import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { bytesOf, expectFailure, expectSame, file, run, shell, textOf } from './run.js';

describe.concurrent('piped input with no command', () => {
  test('is read', async () => {
    expect(await textOf('', 'a10126\n')).toMatch(/1: -7.*stdin: hex/s);
    await expectFailure('', 'ff\n', 1, /unexpected byte 0xff/);
  });

  test('is waited for, and may be a file', () => {
    expect(shell('{ sleep 1.5; echo a10126; } | cborkit').stdout).toContain('stdin: hex');
    expect(shell(`cborkit < ${file('in.json', '[1]')}`).stdout).toContain('stdin: JSON');
  });

  test('gives way to the example when there is none, or under npm start when none comes', () => {
    expect(shell('cborkit < /dev/null').stdout).toContain('an example');
    const underNpm = 'export npm_lifecycle_event=start npm_package_name=cborkit';
    expect(shell(`${underNpm}; mkfifo silent; cborkit <> silent`).stdout).toContain('an example');
  });
});

describe.concurrent('data in place of a file name', () => {
  test.each([
    [['diag', 'a10126'], '{1: -7}'],
    [['diag', 'a0'], '{}'],
    [['diag', 'a1', '01', '26'], '{1: -7}'],
    [['diag', 'a201616102820304a2016161028203f6'], '{1: "a", 2: [3, 4]}\n{1: "a", 2: [3, null]}'],
    [['diag', 'oQEm'], '{1: -7}'],
    [['diag', '-f', 'base64', 'AQID'], '1\n2\n3'],
    [['diag', '[161,', '1,', '38]'], '{1: -7}'],
    [['diag', "b'\\xa1\\x01&'"], '{1: -7}'],
    [['get', '1', '<Buffer a1 01 26>'], '-7'],
    [['validate', `590100${'00'.repeat(256)}`], 'the argument: valid, 1 item (hex)'],
    [['from-diag', '-t', 'hex', '{1: -7}'], 'a10126'],
    [['from-json', '-t', 'hex', '[1]'], '8101'],
  ])('case %#', async (args, expected) => expect(await textOf(args)).toBe(`${expected}\n`));

  test('works with no command', async () => {
    expect(await textOf('oQEm')).toContain('the argument: base64');
    expect(await textOf('8101')).toContain('the argument: hex');
    expect(await textOf('{"a":1}')).toContain('the argument: JSON');
  });

  test('a file of that name comes first', async () => {
    file('8102', '8103');
    expect(await textOf('diag 8102')).toBe('[3]\n');
  });

  test.each(['data', 'data1', 'input', 'out/blocks', 'a10126.cbor'])('%s is a missing file', (name) =>
    expectFailure(['diag', name], '', 5, /no such file/),
  );
});

test.concurrent.each([
  ['a1012g', /"g" is not a hex digit at line 1, column 6 \[bad-hex\]/],
  ['a1012', /one is missing.*column 1 \[bad-hex\]/],
  [inspect(Buffer.alloc(60)), /cut short.*10 more bytes/],
])('the fault in %s is named, piped or not', async (text, message) => {
  await expectFailure('diag', `${text}\n`, 1, message);
  await expectFailure(['diag', text], '', 1, message);
});

describe.concurrent('dumps', () => {
  test('a list that may be JSON gets a note', async () => {
    expect(await run('diag', '[1, 2]')).toMatchObject({
      stdout: '1\n2\n',
      stderr: expect.stringContaining('from-json'),
    });
  });

  test('--from hex takes a hex dump, and no decimal numbers', async () => {
    expect(await textOf('diag -f hex', '00000000: a101 26  ..&\n')).toBe('{1: -7}\n');
    await expectFailure('diag -f hex', '[10, 20]\n', 1, /bad-hex/);
  });

  test('a dump in colour is not taken for binary', () =>
    expectFailure('diag', inspect(Uint8Array.of(1, 2), { colors: true }), 2, /looks like a dump/));

  test('the output of explain is read back, however long', async () => {
    const bytes = Buffer.concat([Buffer.from('8101997530', 'hex'), Buffer.alloc(30_000, 7)]);
    const explained = await bytesOf('explain', bytes);
    expect(explained.length).toBeGreaterThan(2 ** 20);
    expectSame(await bytesOf('get . -t binary', explained), bytes);
  });
});

describe.concurrent('get goes into byte strings', () => {
  // 18([<<{1: -7}>>, {}, <<{1: "me", 2: 24(<<[5]>>)}>>, h'ffff'])
  const message = 'd28443a10126a04ba201626d6502d81842810542ffff';

  test.each([
    ['0.1', '-7'],
    ['2.1 --content', 'me'],
    ['2.2.0', '5'],
    ['0', "h'a10126'"],
    ['0 --embedded -t json', '{"1":-7}'],
    ['2 --embedded', '{1: "me", 2: 24(<<[5]>>)}'],
  ])('%s', async (args, expected) => expect(await textOf(`get ${args}`, message)).toBe(`${expected}\n`));

  test('says when they hold no item, or an invalid one', async () => {
    await expectFailure('get 3.0', message, 4, /bytes at 3 do not hold a CBOR item/);
    await expectFailure('get 0.1', '8145a201000101', 1, /within the bytes at 0: duplicate/);
  });
});
