import { existsSync, readFileSync, writeFileSync } from 'node:fs';

/** One cell of a table: a measured value, or why there is none. */
export interface Figure {
  document: string;
  /** A direction, or what else was measured. */
  measure: string;
  library: string;
  value?: number;
  spread?: number;
  failure?: string;
}

/** What one suite measured in one runtime. */
export interface Run {
  suite: string;
  runtime: string;
  version: string;
  machine: string;
  date: string;
  quick: boolean;
  figures: Figure[];
}

/** Reads runs from a file of JSON Lines. They are kept so that one suite can be refreshed alone. */
export function readRuns(path: string): Run[] {
  const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
  return lines.filter(Boolean).map((line) => JSON.parse(line));
}

const round = (_key: string, value: unknown) =>
  typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(4)) : value;

/** Stores a run in place of the last one of the same suite and runtime. */
export function storeRun(path: string, run: Run): void {
  const keyOf = ({ suite, runtime }: Run) => `${suite} ${runtime}`;
  const runs = [...readRuns(path).filter((old) => keyOf(old) !== keyOf(run)), run];
  runs.sort((a, b) => keyOf(a).localeCompare(keyOf(b)));
  writeFileSync(path, runs.map((each) => `${JSON.stringify(each, round)}\n`).join(''));
}

export const findRun = (runs: Run[], suite: string, runtime: string) =>
  runs.find((run) => run.suite === suite && run.runtime === runtime);

/** Like `Node 20.20.2`. */
export const runtimeTitle = ({ runtime, version }: Run) =>
  `${runtime[0].toUpperCase()}${runtime.slice(1).replace(/\d+$/, '')} ${version}`;
