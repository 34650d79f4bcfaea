import { readFileSync, writeFileSync } from 'node:fs';
import { runtimeNames } from '../measure/runtime.js';
import { fromRoot } from '../paths.js';
import { findRun, type Run, readRuns, runtimeTitle } from '../results.js';
import { suites } from '../suites/index.js';
import type { Suite } from '../suites/suite.js';
import { drawChart } from './chart.js';
import { unique } from './ratios.js';
import { suiteTables } from './tables.js';
import { targetsTable } from './targets.js';

export const resultsPath = fromRoot('apps/bench/results.jsonl');

/** The first runtime's tables, then those of the others folded away. */
function suiteSection(suite: Suite, runs: Run[]): string {
  const sections = ['any', ...runtimeNames]
    .flatMap((runtime) => findRun(runs, suite.name, runtime) ?? [])
    .map((run, index) => {
      const tables = suiteTables(suite, run.figures);
      if (run.runtime === 'any') return tables;
      if (index === 0) return `${runtimeTitle(run)}:\n\n${tables}`;
      return `<details><summary>${runtimeTitle(run)}</summary>\n\n${tables}\n\n</details>`;
    });
  return sections.join('\n\n') || 'Not measured.';
}

function conditions(runs: Run[]): string {
  const all = (pick: (run: Run) => string, among = runs) => unique(among.map(pick)).sort().join(', ');
  const quick = all(
    ({ suite }) => suite,
    runs.filter((run) => run.quick),
  );
  const caveat = quick && ` These suites have only rough figures, from \`--quick\`: ${quick}.`;
  return `Measured on ${all(({ date }) => date)} with ${all(({ machine }) => machine)}.${caveat}`;
}

/** Fills each part of the page that stands between `<!-- generated: NAME -->` and `<!-- end -->`. */
export function fillPage(page: string, runs: Run[]): string {
  const parts = new Map([
    ['conditions', conditions(runs)],
    ['targets', targetsTable(runs)],
    ...suites.map((suite) => [suite.name, suiteSection(suite, runs)] as const),
  ]);
  let filled = page;
  for (const [name, content] of parts) {
    const region = new RegExp(`(<!-- generated: ${name} -->).*?(<!-- end -->)`, 's');
    if (!region.test(filled)) throw new Error(`the page has no place for ${name}`);
    filled = filled.replace(region, (_, start, end) => `${start}\n\n${content}\n\n${end}`);
  }
  return filled;
}

/** Rewrites the page and its chart from the stored results. */
export function updateDocs(): void {
  const runs = readRuns(resultsPath);
  const page = fromRoot('docs/benchmarks.md');
  writeFileSync(page, fillPage(readFileSync(page, 'utf8'), runs));
  writeFileSync(fromRoot('docs/benchmarks.svg'), drawChart(runs));
}
