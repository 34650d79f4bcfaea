import { once } from 'node:events';
import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { bytesOf, directory, expectFailure, file, finished, shell, start } from './run.js';

const drafts = () => readdirSync(directory).filter((name) => name.endsWith('.tmp'));
afterEach(() => expect(drafts()).toEqual([]));

const manyItems = Buffer.from('9f1801ff'.repeat(100_000), 'hex');
const lateFault = Buffer.concat([manyItems, Buffer.of(0x82)]);

test('a failed run leaves an existing file untouched, and makes no new one', async () => {
  const path = file('kept', 'precious');
  await expectFailure('to-json -o kept', lateFault, 1, /truncated/);
  await expectFailure('validate -o kept', '82 01', 1, /truncated/);
  expect(readFileSync(path, 'utf8')).toBe('precious');
  await expectFailure('to-json -o new', lateFault, 1, /truncated/);
  expect(existsSync(join(directory, 'new'))).toBe(false);
});

test('the output may be the input', async () => {
  const [good, bad] = [file('good', manyItems), file('bad', lateFault)];
  await bytesOf('canonicalize good -o good');
  expect(readFileSync(good, 'hex')).toBe('8101'.repeat(100_000));
  await expectFailure('canonicalize bad -o bad', '', 1, /truncated/);
  expect(readFileSync(bad).equals(lateFault)).toBe(true);
});

test('a replaced file keeps its permissions and its symbolic link', async () => {
  const path = file('target', 'old');
  chmodSync(path, 0o640);
  symlinkSync('target', join(directory, 'link'));
  await bytesOf('diag -o link', '81 01');
  expect(readFileSync(path, 'utf8')).toBe('[1]\n');
  expect(statSync(path).mode & 0o777).toBe(0o640);
  expect(lstatSync(join(directory, 'link')).isSymbolicLink()).toBe(true);
});

test.each(['SIGINT', 'SIGTERM'])('%s leaves the file untouched', async (signal) => {
  const path = file('interrupted', 'precious');
  const child = start('to-json -o interrupted');
  child.stdin.write(manyItems);
  await vi.waitFor(() => expect(statSync(join(directory, drafts()[0])).size).toBeGreaterThan(0), 60_000);
  child.kill(signal);
  expect((await finished(child)).signal).toBe(signal);
  expect(readFileSync(path, 'utf8')).toBe('precious');
});

test('a named pipe is written to, not replaced', () => {
  expect(
    shell('mkfifo pipe; exec 3<>pipe; echo 81 01 | cborkit diag -o pipe && test -p pipe && head -n 1 <&3'),
  ).toEqual({
    status: 0,
    stdout: '[1]\n',
  });
});

test('the items before a fault are delivered', async () => {
  expect((await expectFailure('to-json', '01 02 ff', 1, /bad-head/)).stdout).toBe('1\n2\n');
});

test.each(['diag', 'explain', 'to-json', 'canonicalize -t hex'])(
  '%s ends quietly on a closed pipe',
  (command) => {
    const line = `yes 8101 | { cborkit ${command} -f hex; echo "exit $?" >&2; } | head -n 1 > first`;
    expect(shell(line).stdout.replace(/^yes: .*\n/m, '')).toBe('exit 0\n');
    expect(readFileSync(join(directory, 'first'), 'utf8')).toMatch(/1/);
  },
);

test('validate gives its verdict even when nobody reads its output', async () => {
  const child = start(['validate', file('a.hex', '81 01'), file('b.hex', '82 01')]);
  child.stdout.destroy();
  expect((await once(child, 'exit'))[0]).toBe(1);
});
