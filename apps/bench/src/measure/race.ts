import { decode } from '@cborkit/core';
import { type Direction, expectEqual } from '../contenders/contender.js';
import { familyOf } from '../contenders/index.js';
import type { Figure } from '../results.js';
import { sizeOf, valuesOf, type Workload } from '../workloads/workload.js';
import type { Runtime, Worker } from './runtime.js';
import { median, spread } from './statistics.js';

export interface Effort {
  /** For each library, document and direction, both before and after the process is given its past. */
  warmUpMilliseconds: number;
  sampleMilliseconds: number;
  rounds: number;
  /** How many times the race is run in new processes. The compiler's choices differ from one to the next. */
  processes: number;
  /** Whether to count the time that a process ran, which a busy machine disturbs less than the time that passed. */
  cpuTime?: boolean;
}

export interface Race {
  suite: string;
  /** With several, one process takes them all in turn. */
  workload: Workload | Workload[];
  libraries: string[];
  directions: Direction[];
  /** Other work that each process does before it is timed. */
  history?: Workload[];
  /** Whether encoders must give the workload's very bytes, and not just the same data. */
  exact?: boolean;
}

interface Lane {
  library: string;
  workload: Workload;
  failure?: string;
  /** Milliseconds per pass. */
  samples: Record<Direction, number[]>;
}

/** Until a process's heap has stopped growing, page faults outweigh the library's own work. */
const leastWarmUpSteps = 8;

function checkOutputs(workload: Workload, outputs: string[], exact?: boolean): void {
  // Bytes equal to the input need no decoding: the worker has compared their value already.
  if (outputs.join() === workload.cbor.join()) return;
  if (exact) throw new Error('writes other bytes');
  const read = (item: string) => decode(Buffer.from(item, 'base64'));
  expectEqual(outputs.map(read), valuesOf(workload) ?? workload.cbor.map(read));
}

async function prepare({ suite, exact }: Race, lane: Lane, worker: Worker): Promise<void> {
  const { library, workload } = lane;
  const { failure, outputs } = await worker.ask({ kind: 'prepare', suite, library, workload });
  lane.failure ??= failure;
  try {
    if (outputs) checkOutputs(workload, outputs, exact);
  } catch (error) {
    lane.failure = (error as Error).message;
  }
}

/** Gives each family of libraries one worker, and lets them take turns so that a slow spell hits all alike. */
async function runHeat(race: Race, lanes: Lane[], runtime: Runtime, effort: Effort): Promise<void> {
  const { suite, directions, history } = race;
  const workers = new Map<string, Worker>();
  const sample = async (lane: Lane, direction: Direction, milliseconds: number, cpuTime?: boolean) => {
    if (lane.failure) return [];
    const { library, workload } = lane;
    const worker = workers.get(familyOf(library)) as Worker;
    const request = { library, document: workload.name, direction, milliseconds, cpuTime };
    const reply = await worker.ask({ kind: 'sample', ...request });
    lane.failure = reply.failure;
    return reply.millisecondsPerPass ? [reply.millisecondsPerPass] : [];
  };
  const getReady = async (family: string, worker: Worker) => {
    const own = lanes.filter(({ library }) => familyOf(library) === family);
    const warmUp = async () => {
      const stretch = Math.max(1, leastWarmUpSteps / (own.length * directions.length));
      for (const lane of own) {
        for (const direction of directions) {
          await sample(lane, direction, effort.warmUpMilliseconds * stretch, effort.cpuTime);
        }
      }
    };
    for (const lane of own) await prepare(race, lane, worker);
    await warmUp();
    const aged = history && (await worker.ask({ kind: 'age', suite, library: own[0].library, history }));
    if (aged?.failure) throw new Error(`${family} failed while it was aged: ${aged.failure}`);
    await warmUp();
  };
  try {
    for (const family of new Set(race.libraries.map(familyOf))) workers.set(family, await runtime.start());
    // Getting ready is not timed, so two workers do it at once.
    const cold = workers.entries();
    const takeCold = async () => {
      for (const [family, worker] of cold) await getReady(family, worker);
    };
    await Promise.all([takeCold(), takeCold()]);
    // On a shared host one core can be much slower than the next, and a process tends to stay on its own.
    for (const worker of workers.values()) worker.pin?.();
    for (let round = 0; round < effort.rounds; round++) {
      for (const workload of [race.workload].flat()) {
        const rivals = lanes.filter((lane) => lane.workload === workload);
        for (const direction of directions) {
          for (const turn of rivals.keys()) {
            const lane = rivals[(turn + round) % rivals.length];
            const samples = lane.samples[direction];
            // A library whose single pass outlasts several samples stops at three.
            if (round >= 3 && median(samples) > 3 * effort.sampleMilliseconds) continue;
            samples.push(...(await sample(lane, direction, effort.sampleMilliseconds, effort.cpuTime)));
          }
        }
      }
    }
  } finally {
    await Promise.all([...workers.values()].map((worker) => worker.close()));
  }
}

/** Measures libraries side by side, in MB of each workload's CBOR per second. */
export async function runRace(race: Race, runtime: Runtime, effort: Effort): Promise<Figure[]> {
  const lanes = [race.workload]
    .flat()
    .flatMap((workload) =>
      race.libraries.map((library): Lane => ({ library, workload, samples: { encode: [], decode: [] } })),
    );
  for (let heat = 0; heat < effort.processes; heat++) await runHeat(race, lanes, runtime, effort);
  return race.directions.flatMap((measure) =>
    lanes.flatMap(({ library, workload, failure, samples }): Figure[] => {
      const cell = { document: workload.name, measure, library };
      if (failure) return [{ ...cell, failure }];
      const size = sizeOf(workload);
      const speeds = samples[measure].map((milliseconds) => size / milliseconds / 1000);
      return speeds.length > 0 ? [{ ...cell, value: median(speeds), spread: spread(speeds) }] : [];
    }),
  );
}
