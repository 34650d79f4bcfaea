import { decode } from '@cborkit/core';
import { type Direction, expectEqual } from '../contenders/contender.js';
import type { Figure } from '../results.js';
import { valuesOf, type Workload } from '../workloads/workload.js';
import type { Runtime, Worker } from './runtime.js';
import { median, spread } from './statistics.js';

export interface Effort {
  /** Long enough for the heap to stop growing: until then, page faults outweigh the library's own work. */
  warmUpMilliseconds: number;
  sampleMilliseconds: number;
  rounds: number;
  /** How many fresh processes each library gets. The compiler's choices differ from one to the next. */
  processes: number;
}

export interface Race {
  suite: string;
  workload: Workload;
  libraries: string[];
  directions: Direction[];
  /** Whether encoders must give the workload's very bytes, and not just the same data. */
  exact?: boolean;
}

interface Lane {
  library: string;
  failure?: string;
  /** Milliseconds per pass. */
  samples: Record<Direction, number[]>;
}

const bytesOf = (base64: string) => Buffer.from(base64, 'base64');

function checkOutputs({ workload, exact }: Race, outputs: string[]): void {
  // Bytes equal to the input need no decoding: the worker has compared their value already.
  if (outputs.join() === workload.cbor.join()) return;
  if (exact) throw new Error('writes other bytes');
  const read = (item: string) => decode(bytesOf(item));
  expectEqual(outputs.map(read), valuesOf(workload) ?? workload.cbor.map(read));
}

async function prepare(race: Race, lane: Lane, worker: Worker): Promise<void> {
  const { suite, workload } = race;
  const { failure, outputs } = await worker.ask({ kind: 'prepare', suite, library: lane.library, workload });
  lane.failure ??= failure;
  try {
    if (outputs) checkOutputs(race, outputs);
  } catch (error) {
    lane.failure = (error as Error).message;
  }
}

/** Gives each library one fresh worker, and lets them take turns so that a slow spell hits all alike. */
async function runHeat(race: Race, lanes: Lane[], runtime: Runtime, effort: Effort): Promise<void> {
  const workers = await Promise.all(lanes.map(() => runtime.start()));
  const sample = async (index: number, direction: Direction, milliseconds: number) => {
    if (lanes[index].failure) return [];
    const reply = await workers[index].ask({ kind: 'sample', direction, milliseconds });
    lanes[index].failure = reply.failure;
    return reply.millisecondsPerPass ? [reply.millisecondsPerPass] : [];
  };
  try {
    await Promise.all(lanes.map((lane, index) => prepare(race, lane, workers[index])));
    for (const direction of race.directions) {
      // Warming up is not timed, so two libraries do it at once.
      const cold = lanes.keys();
      const warmUp = async () => {
        for (const index of cold) await sample(index, direction, effort.warmUpMilliseconds);
      };
      await Promise.all([warmUp(), warmUp()]);
      // On a shared host one core can be much slower than the next, and a process tends to stay on its own.
      for (const worker of workers) worker.pin?.(true);
      for (let round = 0; round < effort.rounds; round++) {
        for (const turn of lanes.keys()) {
          const index = (turn + round) % lanes.length;
          const samples = lanes[index].samples[direction];
          // A library whose single pass outlasts several samples stops at three.
          if (round >= 3 && median(samples) > 3 * effort.sampleMilliseconds) continue;
          samples.push(...(await sample(index, direction, effort.sampleMilliseconds)));
        }
      }
      for (const worker of workers) worker.pin?.(false);
    }
  } finally {
    await Promise.all(workers.map((worker) => worker.close()));
  }
}

/** Measures libraries side by side on one workload, in MB of its CBOR per second. */
export async function runRace(race: Race, runtime: Runtime, effort: Effort): Promise<Figure[]> {
  const lanes = race.libraries.map((library): Lane => ({ library, samples: { encode: [], decode: [] } }));
  for (let heat = 0; heat < effort.processes; heat++) await runHeat(race, lanes, runtime, effort);
  const size = race.workload.cbor.reduce((sum, item) => sum + Buffer.byteLength(item, 'base64'), 0);
  return race.directions.flatMap((measure) =>
    lanes.map(({ library, failure, samples }) => {
      const speeds = samples[measure].map((milliseconds) => size / milliseconds / 1000);
      const outcome = failure ? { failure } : { value: median(speeds), spread: spread(speeds) };
      return { document: race.workload.name, measure, library, ...outcome };
    }),
  );
}
