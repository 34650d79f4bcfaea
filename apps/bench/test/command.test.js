import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { fromRoot } from '../src/paths.ts';

const directory = mkdtempSync(join(tmpdir(), 'cborkit-bench-test-'));
afterAll(() => rmSync(directory, { recursive: true }));

writeFileSync(join(directory, 'reply.json'), '\ufeff{"id": 1, "text": "a\u2028b"}');
writeFileSync(join(directory, 'keys.cbor'), Buffer.from('a10102a10304', 'hex'));
writeFileSync(join(directory, 'cut.cbor'), Buffer.from('8201', 'hex'));

/** Runs the built command with no outside data. */
const bench = (line) =>
  spawnSync(process.execPath, [fromRoot('apps/bench/dist/main.js'), '--quick', ...line.split(' ')], {
    encoding: 'utf8',
    env: { ...process.env, INIT_CWD: directory, CBORKIT_DATA: directory },
  });

test("measures the user's files, and says what a peer cannot do", () => {
  const { stdout } = bench('--direction decode -l cborkit,json-pack reply.json keys.cbor');
  expect(stdout).toMatch(/reply\.json +\| +[\d.]+ ±\d+% \| +[\d.]+ ±\d+% \| +[\d.]+x/);
  expect(stdout).toMatch(/keys\.cbor +\| +[\d.]+ ±\d+% \| +cannot/);
  expect(stdout).toContain('json-pack cannot run keys.cbor: `changes the data`');
});

test('runs on generated documents', () => {
  expect(bench('-s codec -d sensors -l cborkit --direction encode').stdout).toMatch(/sensors +\| +[\d.]+ ±/);
});

test.each([
  ['cut.cbor', /cut\.cbor: /],
  ['absent.json', /absent\.json: ENOENT/],
  ['-s speed', /Choose from codec/],
  ['-s mixed -d sensors', /nothing matches/],
  ['--update -d sensors', /cannot be used with/],
])('refuses %s', (line, message) => {
  const { status, stderr } = bench(line);
  expect(stderr).toMatch(message);
  expect(status).toBe(1);
});
