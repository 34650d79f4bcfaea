// Whether speed survives odd values, errors and other codecs. A disturbed process is timed in turns with an
// undisturbed twin, so that a change in the machine's load is not taken for a change in the library.
import type { Direction } from '../contenders/contender.js';
import { cliffSubjects } from '../contenders/index.js';
import type { Worker } from '../measure/runtime.js';
import { median, spread } from '../measure/statistics.js';
import type { Figure } from '../results.js';
import { disturbances, singleValues } from '../worker/disturbances.js';
import type { Request } from '../worker/requests.js';
import { api, corpus, sorted } from '../workloads/documents.js';
import type { Workload } from '../workloads/workload.js';
import { chosen, directionsOf, type Plan, type Suite } from './suite.js';

async function ask(worker: Worker, request: Request): Promise<number> {
  const { failure, millisecondsPerPass = 0 } = await worker.ask(request);
  if (failure) throw new Error(`${request.library}: ${failure}`);
  return millisecondsPerPass;
}

/** Applies the disturbances one after another to the same process. */
async function measure(
  plan: Plan,
  library: string,
  workload: Workload,
  names: string[],
  directions: Direction[],
): Promise<Figure[]> {
  const { warmUpMilliseconds, sampleMilliseconds, rounds, cpuTime } = plan.effort;
  const twins = await Promise.all([plan.runtime.start(), plan.runtime.start()]);
  const [disturbed, calm] = twins;
  const lane = { library, document: workload.name };
  const sample = (worker: Worker, direction: Direction, milliseconds: number) =>
    ask(worker, { kind: 'sample', ...lane, direction, milliseconds, cpuTime });
  const relativeSpeeds = async (direction: Direction) => {
    const speeds = [];
    for (let round = 0; round < rounds; round++) {
      const calmTime = await sample(calm, direction, sampleMilliseconds);
      speeds.push(calmTime / (await sample(disturbed, direction, sampleMilliseconds)));
    }
    return speeds;
  };
  try {
    await Promise.all(
      twins.map(async (worker) => {
        await ask(worker, { kind: 'prepare', suite: 'cliff', library, workload });
        for (const direction of directions) await sample(worker, direction, 10 * warmUpMilliseconds);
      }),
    );
    for (const worker of twins) worker.pin?.();
    const before = { encode: 1, decode: 1 };
    for (const direction of directions) {
      before[direction] = median([
        ...(await relativeSpeeds(direction)),
        ...(await relativeSpeeds(direction)),
      ]);
    }
    const figures: Figure[] = [];
    for (const name of names) {
      await ask(disturbed, { kind: 'disturb', ...lane, name });
      for (const direction of directions) {
        // Compiling again is a passing cost. What counts is the speed that the process settles at.
        await sample(disturbed, direction, 2 * warmUpMilliseconds);
        const speeds = await relativeSpeeds(direction);
        const value = median(speeds) / before[direction];
        figures.push({ document: name, measure: direction, library, value, spread: spread(speeds) });
      }
    }
    return figures;
  } finally {
    await Promise.all(twins.map((worker) => worker.close()));
  }
}

export const cliff: Suite = {
  name: 'cliff',
  unit: 'speed after over speed before',
  documents: Object.keys(disturbances),
  libraries: Object.keys(cliffSubjects),
  comparisons: [],
  elsewhere: ['core'],
  async *run(plan) {
    const names = cliff.documents.filter(chosen(plan.documents));
    if (names.length === 0) return;
    const document = corpus.find(({ name }) => name === 'citm') ?? api;
    for (const library of cliff.libraries.filter(chosen(plan.libraries))) {
      const workload = await (library === 'deterministic' ? sorted(document) : document).load();
      const alone = names.filter((name) => plan.fresh || name in singleValues);
      const together = names.filter((name) => !alone.includes(name));
      for (const name of alone) {
        // A single value is only encoded, so there is no need to time decoding in a process of its own.
        const directions = directionsOf(plan, plan.fresh ? undefined : ['encode']);
        if (directions.length > 0) yield measure(plan, library, workload, [name], directions);
      }
      if (together.length > 0) yield measure(plan, library, workload, together, directionsOf(plan));
    }
  },
};
