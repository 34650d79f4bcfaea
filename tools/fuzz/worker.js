// Runs the slices of cases that main.js hands out.
import { inspect } from 'node:util';
import { parentPort } from 'node:worker_threads';
import { fuzz, targets } from './run.js';

parentPort?.on('message', ({ name, ...range }) => {
  // Stack traces take most of a refusal's time, so only a replay has them.
  if (range.count > 1) Error.stackTraceLimit = 0;
  const started = performance.now();
  const { bugs, ...counts } = fuzz(targets[name], range);
  const found = [...bugs].map(([kind, bug]) => [kind, { ...bug, error: inspect(bug.error) }]);
  parentPort?.postMessage({ ...counts, bugs: found, milliseconds: performance.now() - started });
});
