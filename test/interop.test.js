// The comparison behind `npm run interop` must be able to fail. The run itself needs Python and Go.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { compare } from '../tools/interop/compare.js';
import { differences } from '../tools/interop/differences.js';
import { floatItem, intItem } from '../tools/interop/items.js';

const item = ['array', [floatItem(1), intItem(2)]];
const faithful = { read: item, written: '82fb3ff000000000000002', bytewise: '82f93c0002' };
const ofCborg = differences.filter(({ peers }) => peers.includes('cborg'));

function verdicts(reply) {
  const results = compare([item], () => [{ ...faithful, ...reply }], ofCborg);
  return results.map(({ same, explained }) => (same ? 'same' : explained ? 'explained' : 'unexplained'));
}

test.each([
  ['agrees', {}, ['same', 'same', 'same']],
  ['reads another value', { read: ['array', []] }, ['unexplained', 'same', 'same']],
  ['refuses', { read: ['error', 'simple values are not supported'] }, ['unexplained', 'same', 'same']],
  ['writes broken bytes', { written: '82f93c00' }, ['same', 'unexplained', 'same']],
  ['gives no answer', { written: undefined }, ['same', 'unexplained', 'same']],
  ['writes longer deterministic bytes', { bytewise: faithful.written }, ['same', 'same', 'unexplained']],
  ['has a known difference', { written: '820102', bytewise: '820102' }, ['same', 'explained', 'explained']],
  ['has a fault beside a known difference', { written: '820103' }, ['same', 'unexplained', 'same']],
])('a peer that %s', (_, reply, expected) => {
  expect(verdicts(reply)).toEqual(expected);
});

test('the manual explains exactly the known differences, for the same peers', () => {
  const page = readFileSync(new URL('../docs/interop.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| `([a-z-]+)` +\| (.+?) +\|/gm)].map(
    ([, id, peers]) => `${id}: ${peers}`,
  );
  expect(rows.sort()).toEqual(differences.map(({ id, peers }) => `${id}: ${peers.join(', ')}`).sort());
});

test.each([
  ['', 0],
  ['1', 1],
])('a missing peer is named; with CBORKIT_REQUIRE_ALL=%j the exit code is %i', (required, code) => {
  const main = fileURLToPath(new URL('../tools/interop/main.js', import.meta.url));
  const { stdout, status } = spawnSync(
    process.execPath,
    [main, '--count=50', '--peer=cbor2', '--peer=cbor-x'],
    {
      env: { ...process.env, PYTHON: 'no-such-python', CBORKIT_REQUIRE_ALL: required },
      encoding: 'utf8',
    },
  );
  expect(stdout).toMatch(/cbor2 is MISSING.*reads ours.*: 0 unexplained differences; NOT RUN: cbor2\n$/s);
  expect(status).toBe(code);
});
