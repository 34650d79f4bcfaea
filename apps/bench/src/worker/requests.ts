// The measuring side. It runs in a process or a browser page of its own, and needs no Node built-in.
import type { Direction, Entry, Task } from '../contenders/contender.js';
import { familyOf, findContender, isOurs } from '../contenders/index.js';
import { toBase64, type Workload } from '../workloads/workload.js';
import { disturb, disturbances, oddInputs } from './disturbances.js';

/** One library on one document. A worker holds many. */
export interface Lane {
  library: string;
  document: string;
}

export type Request =
  | { kind: 'prepare'; suite: string; library: string; workload: Workload }
  | { kind: 'age'; suite: string; library: string; history: Workload[] }
  | ({ kind: 'disturb'; name: string } & Lane)
  | ({ kind: 'sample'; direction: Direction; milliseconds: number; cpuTime?: boolean } & Lane);

export interface Reply {
  failure?: string;
  /** What the library encoded, in base64. */
  outputs?: string[];
  millisecondsPerPass?: number;
}

const entries = new Map<string, Entry>();
const keyOf = ({ library, document }: Lane) => `${library} ${document}`;

/** Every result is stored here, so that no compiler can drop the work that made it. */
export const sink: { result?: unknown } = {};

function pass({ inputs, run }: Task): void {
  for (let index = 0; index < inputs.length; index++) sink.result = run(inputs[index], index);
}

const wallClock = () => performance.now();

/** The time that this thread has run, or the whole process where Node cannot tell them apart. */
function cpuClock(): number {
  const { threadCpuUsage = process.cpuUsage } = process as { threadCpuUsage?: typeof process.cpuUsage };
  const { user, system } = threadCpuUsage();
  return (user + system) / 1000;
}

async function sample(task: Task, milliseconds: number, now = wallClock): Promise<number> {
  const start = now();
  let passes = 0;
  for (;;) {
    // Batches grow, so that reading the clock does not count against a short pass.
    for (const end = passes + 1 + (passes >> 3); passes < end; passes++) {
      pass(task);
      if (sink.result instanceof Promise) await sink.result;
      sink.result = undefined;
    }
    const elapsed = now() - start;
    if (elapsed >= milliseconds) return elapsed / passes;
  }
}

/**
 * Gives the process a past: other kinds of data, then odd values and errors. They go to other instances
 * than those that are timed, because an error leaves some libraries' instances broken.
 */
async function age(suite: string, library: string, history: Workload[]): Promise<void> {
  const family = familyOf(library);
  const contender = findContender('codec', family) ?? findContender(suite, library);
  let last: Entry | undefined;
  for (const workload of history) {
    // A library that cannot take one of these kinds of data would not meet it.
    const entry = await contender(workload).catch(() => undefined);
    for (const task of [entry?.encode, entry?.decode]) if (task) await sample(task, 30);
    last = entry ?? last;
  }
  if (!last) return;
  for (const name of Object.keys(isOurs(family) ? disturbances : oddInputs)) await disturb(name, last);
}

async function answer(request: Request): Promise<Reply> {
  if (request.kind === 'prepare') {
    const { suite, library, workload } = request;
    const { outputs, ...tasks } = await findContender(suite, library)(workload);
    entries.set(keyOf({ library, document: workload.name }), tasks);
    return { outputs: outputs?.map(toBase64) };
  }
  if (request.kind === 'age') {
    await age(request.suite, request.library, request.history);
    return {};
  }
  const entry = entries.get(keyOf(request)) as Entry;
  if (request.kind === 'disturb') {
    await disturb(request.name, entry);
    return {};
  }
  const task = entry[request.direction];
  const clock = request.cpuTime ? cpuClock : wallClock;
  return task ? { millisecondsPerPass: await sample(task, request.milliseconds, clock) } : {};
}

export const handle = (request: Request): Promise<Reply> =>
  answer(request).catch((error) => ({ failure: error instanceof Error ? error.message : `throws ${error}` }));
