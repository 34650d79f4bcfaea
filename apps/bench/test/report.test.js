import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot } from '../src/paths.ts';
import { drawChart } from '../src/report/chart.ts';
import { fillPage, resultsPath } from '../src/report/page.ts';
import { targets } from '../src/report/targets.ts';
import { readRuns } from '../src/results.ts';

/** Decoding figures from rows of [cborkit, cbor-x, json-pack], where a string is a failure. */
const figuresOf = (rows) =>
  rows.flatMap((row, index) =>
    ['cborkit', 'cbor-x', 'json-pack'].map((library, column) => ({
      document: `document${index}`,
      measure: 'decode',
      library,
      [typeof row[column] === 'string' ? 'failure' : 'value']: row[column],
    })),
  );

const { judge } = targets.find(({ title }) => title === 'Documents against the faster peer, decode');

test.each([
  ['the faster peer of each document', [400, 100, 50], [100, 50, 100], 'met: 2.00x, lowest 1.00x'],
  ['the mean', [110, 100, 50], [110, 50, 100], '**missed**: 1.10x, lowest 1.10x'],
  ['the floor', [800, 100, 50], [50, 50, 100], '**missed**: 2.00x, lowest 0.50x'],
  ['peers that ran', [200, 'fails', 100], [9, 'fails', 'fails'], 'met: 2.00x, lowest 2.00x'],
  ['our own failures', [400, 100, 50], ['fails', 50, 100], '**missed**: fails on document1'],
])('a verdict rests on %s', (_, first, second, expected) => {
  expect(judge(figuresOf([first, second]))).toBe(expected);
});

test('the chart draws a loss as long as the same win', () => {
  const figures = figuresOf([
    [200, 100, 100],
    [50, 100, 100],
  ]);
  const chart = drawChart([{ suite: 'codec', runtime: 'node20', version: '20.0.0', figures }]);
  const [win, loss] = [...chart.matchAll(/x="([\d.]+)" y="\d+" width="([\d.]+)" height="12"/g)].slice(-2);
  expect(loss[2]).toBe(win[2]);
  expect(Number(loss[1]) + Number(loss[2])).toBe(Number(win[1]));
});

test('the page and its chart show the stored results', () => {
  const runs = readRuns(resultsPath);
  const page = readFileSync(fromRoot('docs/benchmarks.md'), 'utf8');
  expect(page).toBe(fillPage(page, runs));
  expect(readFileSync(fromRoot('docs/benchmarks.svg'), 'utf8')).toBe(drawChart(runs));
});
