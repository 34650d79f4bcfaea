// Feeds mutated input to the built packages. SECURITY.md says what counts as a bug.
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { targets } from './run.js';

const names = Object.keys(targets);
const usage = `Usage: npm run fuzz -- [--count N | --total N] [--seed N] [--from N] [--jobs N] [--target NAME]...
  --count   cases for each target (default 20000)
  --total   cases in all; each target gets the same time, so the quick ones get more
  --seed    default: a new one for each run
  --from    the number of the first case (default 0)
  --jobs    threads (default: one for each core)
  --target  ${names.join(', ')}`;

/** Cases are handed out in slices, so that the threads finish together. */
const sliceSize = 10_000;

function readArguments() {
  try {
    const { count, total, seed, from, jobs, target } = parseArgs({
      options: {
        count: { type: 'string' },
        total: { type: 'string' },
        seed: { type: 'string', default: `${Math.floor(Math.random() * 2 ** 32)}` },
        from: { type: 'string', default: '0' },
        jobs: { type: 'string', default: `${availableParallelism()}` },
        target: { type: 'string', multiple: true, default: names },
      },
    }).values;
    if (![count, total, seed, from, jobs].every((value = '0') => /^\d+$/.test(value)))
      throw new Error('N must be a whole number');
    if (count && total) throw new Error('give either --count or --total');
    if (+jobs === 0) throw new Error('--jobs must be at least 1');
    const unknown = target.find((name) => !names.includes(name));
    if (unknown !== undefined) throw new Error(`unknown target ${unknown}`);
    const chosen = [...new Set(target)];
    const each = total ? Infinity : +(count ?? 20_000);
    return { chosen, count: each, total: +(total ?? Infinity), seed: +seed, from: +from, jobs: +jobs };
  } catch (error) {
    console.error(`${error.message}\n${usage}`);
    process.exit(2);
  }
}

const { chosen, count, total, seed, from, jobs } = readArguments();

const printRow = (name, ...cells) =>
  console.log(name.padEnd(20) + cells.map((cell) => `${cell}`.padStart(10)).join(''));

const sumOf = (results, field) => results.reduce((sum, result) => sum + result[field], 0);

function report({ name, results }) {
  const counts = ['accepted', 'refused', 'failed', 'milliseconds'].map((field) => sumOf(results, field));
  const [accepted, refused, failed, milliseconds] = counts;
  const codes = new Set(results.flatMap((result) => [...result.codes]));
  printRow(name, accepted, refused, codes.size, failed, (milliseconds / 1000).toFixed(1));
  // Of the bugs of one kind, the shortest comes last and is kept.
  const bugs = results
    .flatMap((result) => result.bugs)
    .sort(([, a], [, b]) => b.input.length - a.input.length);
  for (const { index, input, error } of new Map(bugs).values()) {
    console.error(`\n${error}\ninput: ${Buffer.from(input).toString('hex')}`);
    console.error(`replay: npm run fuzz -- --target ${name} --seed ${seed} --from ${index} --count 1\n`);
  }
}

const runs = chosen.map((name) => ({ name, cases: 0, results: /** @type {any[]} */ ([]) }));

/** The target that has had the least time, among those with cases left. */
function nextRun() {
  const timeOf = ({ results }) => sumOf(results, 'milliseconds');
  if (sumOf(runs, 'cases') >= total) return;
  return runs
    .filter(({ cases }) => cases < count)
    .sort((a, b) => timeOf(a) - timeOf(b) || a.cases - b.cases)[0];
}

async function work() {
  const worker = new Worker(new URL('worker.js', import.meta.url));
  for (let run = nextRun(); run; run = nextRun()) {
    const size = Math.min(
      sliceSize,
      count - run.cases,
      total - sumOf(runs, 'cases'),
      Math.ceil(total / runs.length),
    );
    worker.postMessage({ name: run.name, seed, from: from + run.cases, count: size });
    run.cases += size;
    const [result] = await once(worker, 'message');
    run.results.push(result);
    if (process.stderr.isTTY) process.stderr.write(`${sumOf(runs, 'cases')} cases\r`);
  }
  await worker.terminate();
}

console.log(`seed ${seed}`);
await Promise.all(Array.from({ length: jobs }, work));
printRow('target', 'accepted', 'refused', 'codes', 'failed', 'seconds');
for (const run of runs) report(run);
const failures = sumOf(
  runs.flatMap(({ results }) => results),
  'failed',
);
console.log(`${sumOf(runs, 'cases')} cases, ${failures} failed`);
process.exitCode = failures ? 1 : 0;
