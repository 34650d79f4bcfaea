// The measuring side. It runs in a process or a browser page of its own, and needs no Node built-in.
import type { Direction, Entry, Task } from '../contenders/contender.js';
import { findContender } from '../contenders/index.js';
import { toBase64, type Workload } from '../workloads/workload.js';

export type Request =
  | { kind: 'prepare'; suite: string; library: string; workload: Workload }
  | { kind: 'sample'; direction: Direction; milliseconds: number };

export interface Reply {
  failure?: string;
  /** What the library encoded, in base64. */
  outputs?: string[];
  millisecondsPerPass?: number;
}

let entry: Entry = {};

/** Every result is stored here, so that no compiler can drop the work that made it. */
export const sink: { result?: unknown } = {};

function pass({ inputs, run }: Task): void {
  for (let index = 0; index < inputs.length; index++) sink.result = run(inputs[index], index);
}

async function sample(task: Task, milliseconds: number): Promise<number> {
  const start = performance.now();
  for (let passes = 1; ; passes++) {
    pass(task);
    if (sink.result instanceof Promise) await sink.result;
    sink.result = undefined;
    const elapsed = performance.now() - start;
    if (elapsed >= milliseconds) return elapsed / passes;
  }
}

export async function handle(request: Request): Promise<Reply> {
  try {
    if (request.kind === 'sample') {
      return { millisecondsPerPass: await sample(entry[request.direction] as Task, request.milliseconds) };
    }
    const { outputs, ...tasks } = await findContender(request.suite, request.library)(request.workload);
    entry = tasks;
    return { outputs: outputs?.map(toBase64) };
  } catch (error) {
    return { failure: error instanceof Error ? error.message : `throws ${error}` };
  }
}
