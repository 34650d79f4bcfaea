import { arch, cpus, type } from 'node:os';
import type { Effort } from './measure/race.js';
import { headline, isNode, openRuntime, type Runtime } from './measure/runtime.js';
import { type Options, parseOptions } from './options.js';
import { resultsPath, updateDocs } from './report/page.js';
import { suiteTables } from './report/tables.js';
import { targets, targetsTable } from './report/targets.js';
import { type Figure, type Run, runtimeTitle, storeRun } from './results.js';
import { suites } from './suites/index.js';
import { chosen, type Plan, type Suite } from './suites/suite.js';
import { fromFile } from './workloads/documents.js';

const efforts: Record<string, Omit<Effort, 'processes'>> = {
  quick: { warmUpMilliseconds: 40, sampleMilliseconds: 15, rounds: 5 },
  full: { warmUpMilliseconds: 60, sampleMilliseconds: 20, rounds: 7 },
};

function planFor(options: Options, runtime: Runtime, suite: Suite): Plan {
  const { quick, fresh, cpuTime, update } = options;
  const isHeadline = runtime.name === headline;
  const processes = options.processes ?? (update && isHeadline && !quick ? suite.processes : undefined) ?? 1;
  return {
    runtime,
    quick,
    fresh,
    effort: { ...efforts[quick ? 'quick' : 'full'], processes, cpuTime },
    files: options.files.map((path) => fromFile(path)),
    documents: options.document,
    libraries: update && !isHeadline ? suite.elsewhere : options.library,
    directions: options.direction,
  };
}

function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

async function runSuite(suite: Suite, plan: Plan): Promise<Run> {
  const figures: Figure[] = [];
  const { name, version } = plan.runtime;
  showProgress(`${suite.name} on ${name}`);
  for await (const more of suite.run(plan)) {
    figures.push(...more);
    showProgress(`${suite.name} on ${name}: ${figures.length} figures`);
  }
  showProgress('');
  return {
    suite: suite.name,
    runtime: suite.scope === 'once' ? 'any' : name,
    version,
    machine: `${cpus().length} cores of ${cpus()[0].model.trim()} (${type()} ${arch()})`,
    date: new Date().toISOString().slice(0, 10),
    quick: plan.quick && suite.scope !== 'once',
    figures,
  };
}

function suitesFor(options: Options, runtime: string): Suite[] {
  const runsIn = { everywhere: true, node: isNode(runtime), once: runtime === options.runtime[0] };
  return suites
    .filter(({ name, scope = 'node' }) => chosen(options.suite)(name) && runsIn[scope])
    .filter(({ elsewhere }) => elsewhere || !options.update || runtime === headline)
    .filter(
      ({ name, takesFiles }) => options.files.length === 0 || (options.suite ? takesFiles : name === 'codec'),
    );
}

async function* runAll(options: Options): AsyncIterable<[Suite, Run]> {
  for (const name of options.runtime) {
    const selected = suitesFor(options, name);
    if (selected.length === 0) continue;
    const runtime = await openRuntime(name);
    try {
      for (const suite of selected) yield [suite, await runSuite(suite, planFor(options, runtime, suite))];
    } finally {
      await runtime.close?.();
    }
  }
}

async function main(options: Options): Promise<void> {
  const runs: Run[] = [];
  const began = performance.now();
  let started = began;
  for await (const [suite, run] of runAll(options)) {
    if (run.figures.length === 0) continue;
    runs.push(run);
    const place = suite.scope === 'once' ? '' : `, ${runtimeTitle(run)}`;
    const seconds = Math.round((performance.now() - started) / 1000);
    started = performance.now();
    console.log(`## ${suite.name}${place} (${seconds} s)\n\n${suiteTables(suite, run.figures)}\n`);
    if (options.update) {
      storeRun(resultsPath, run);
      updateDocs();
    }
  }
  if (runs.length === 0) throw new Error('nothing matches these filters');
  if (runs.length > 1) console.log(`The run took ${Math.round((performance.now() - began) / 1000)} s.\n`);
  // Part of a suite says nothing about a target.
  if (options.document || options.library || options.direction || options.files.length > 0) return;
  const covered = targets.filter(({ suite }) => runs.some((run) => run.suite === suite));
  if (covered.length > 0 && runs.some(({ runtime }) => isNode(runtime))) {
    console.log(`## targets\n\n${targetsTable(runs, covered)}`);
  }
}

try {
  await main(parseOptions());
} catch (error) {
  console.error(`error: ${(error as Error).message}`);
  process.exitCode = 1;
}
