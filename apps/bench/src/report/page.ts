import { readFileSync, writeFileSync } from 'node:fs';
import { fromRoot } from '../paths.js';
import { type Run, readRuns } from '../results.js';
import { drawChart } from './chart.js';
import { sections } from './sections.js';

export const resultsPath = fromRoot('apps/bench/results.jsonl');

/** Fills each part of the page that stands between `<!-- generated: NAME -->` and `<!-- end -->`. */
export function fillPage(page: string, runs: Run[]): string {
  let filled = page;
  for (const [name, write] of Object.entries(sections)) {
    const region = new RegExp(`(<!-- generated: ${name} -->).*?(<!-- end -->)`, 's');
    if (!region.test(filled)) throw new Error(`the page has no place for ${name}`);
    filled = filled.replace(region, (_, start, end) => `${start}\n${write(runs)}\n${end}`);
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
