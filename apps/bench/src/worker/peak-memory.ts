import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';

// The system's own high-water mark cannot be reset after the input is built, so a thread polls instead.
const poll = `
  const { parentPort, workerData: peak } = require('node:worker_threads');
  parentPort.postMessage('ready');
  for (;;) {
    peak[0] = Math.max(peak[0], process.memoryUsage.rss());
    Atomics.wait(new Int32Array(peak.buffer), 2, 0, 0.5);
  }`;

/** Runs `work` once, and says by how many bytes resident memory rose at most. Needs `--expose-gc`. */
export async function peakRise(work: () => unknown): Promise<number> {
  const peak = new Float64Array(new SharedArrayBuffer(16));
  const poller = new Worker(poll, { eval: true, workerData: peak });
  await once(poller, 'message');
  for (let round = 0; round < 2; round++) {
    (gc as () => void)();
    // Freed pages go back to the system in the background.
    await setTimeout(50);
  }
  const before = process.memoryUsage.rss();
  peak[0] = 0;
  work();
  const bytes = Math.max(peak[0], process.memoryUsage.rss()) - before;
  await poller.terminate();
  return bytes;
}
