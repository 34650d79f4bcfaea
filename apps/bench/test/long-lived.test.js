import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { codecs } from '../src/contenders/codecs.ts';
import { runRace } from '../src/measure/race.ts';
import { fromRoot } from '../src/paths.ts';
import { sections } from '../src/report/sections.ts';
import { cliff } from '../src/suites/cliff.ts';
import { disturb, oddInputs } from '../src/worker/disturbances.ts';
import { generated } from '../src/workloads/documents.ts';

const effort = { warmUpMilliseconds: 5, sampleMilliseconds: 1, rounds: 2, processes: 1 };
const named = (name) => generated(name, () => [{ list: [{ name }] }]).load();

/** A runtime whose workers note each request, and take as long as `timeOf` says for those so far. */
function recording(timeOf = () => 1) {
  const logs = [];
  const start = async () => {
    const log = [];
    logs.push(log);
    const ask = async (request) => {
      log.push(request);
      return { millisecondsPerPass: timeOf(log) };
    };
    return { ask, close: async () => {} };
  };
  return { logs, start };
}

test("one process takes all of a library's documents and modes, and is aged before it is timed", async () => {
  const runtime = recording();
  const race = {
    workload: [named('a'), named('b')],
    libraries: ['cborkit', 'cborkit-shared', 'cbor-x'],
    directions: ['decode'],
    history: [named('past')],
  };
  await runRace(race, runtime, effort);
  const timedAfterAgeing = runtime.logs.map((log) =>
    log
      .slice(log.findIndex(({ kind }) => kind === 'age'))
      .filter(({ milliseconds }) => milliseconds === effort.sampleMilliseconds)
      .map(({ document }) => document)
      .join(''),
  );
  expect(runtime.logs.map((log) => log.filter(({ kind }) => kind === 'age').length)).toEqual([1, 1]);
  expect(timedAfterAgeing).toEqual(['aabbaabb', 'abab']);
});

test.each(Object.keys(oddInputs))('%s reaches the library', async (name) => {
  const entry = await codecs.cborkit(named('a'));
  const seen = [];
  for (const task of [entry.encode, entry.decode]) task.run = (input) => seen.push(input);
  await disturb(name, entry);
  expect(seen.length).toBeGreaterThan(0);
});

test('a cliff is charged to the value that causes it, and to no other', async () => {
  const runtime = recording((log) => (log.some(({ name }) => name === 'no-prototype') ? 4 : 1));
  const plan = { runtime, effort, libraries: ['core'], documents: ['no-prototype', 'deleted-key', 'errors'] };
  const found = [];
  for await (const figures of cliff.run({ ...plan, directions: ['encode'] })) found.push(...figures);
  expect(found.map(({ document, value }) => [document, value])).toEqual([
    ['no-prototype', 0.25],
    ['deleted-key', 1],
    ['errors', 1],
  ]);
});

test('the page lists a like-for-like loss, and not one that comes of copying', () => {
  const speeds = { cborkit: 50, 'cborkit-shared': 80, 'cbor-x': 100, 'cbor-x-copy': 50 };
  const figures = Object.entries(speeds).map(([library, value]) => ({
    document: 'cose',
    measure: 'decode',
    library,
    value,
  }));
  expect(sections.losses([{ suite: 'protocol', runtime: 'node24', figures }])).toBe(
    '- Both returning views: decoding cose (0.80x).',
  );
});

test('the page is at most 200 lines', () => {
  expect(readFileSync(fromRoot('docs/benchmarks.md'), 'utf8').split('\n').length).toBeLessThanOrEqual(200);
});
