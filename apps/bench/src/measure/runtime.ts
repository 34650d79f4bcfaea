import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fromRoot, importFromRoot } from '../paths.js';
import type { Reply, Request } from '../worker/requests.js';

/** One isolated place to run one family of libraries. */
export interface Worker {
  ask(request: Request): Promise<Reply>;
  /** Keeps the main thread on the core that all workers share. Needs Linux. */
  pin?(): void;
  close(): Promise<unknown>;
}

export interface Runtime {
  /** Like `node20` or `bun`. */
  name: string;
  version: string;
  /** Absent for a browser. */
  executable?: string;
  start(): Promise<Worker>;
  close?(): Promise<void>;
}

/** JSON on one line. Some versions of readline also break lines at U+2028 and U+2029. */
const toLine = (request: Request) =>
  `${JSON.stringify(request).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')}\n`;

function processRuntime(name: string, executable: string): Runtime {
  const start = async (): Promise<Worker> => {
    const child = spawn(executable, [fromRoot('apps/bench/dist/worker.js')], {
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    const closed = once(child, 'close');
    const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    // A worker that died is reported by `ask`.
    child.stdin.on('error', () => {});
    return {
      async ask(request) {
        child.stdin.write(toLine(request));
        const line = await lines.next();
        return line.done ? { failure: 'crashes' } : JSON.parse(line.value);
      },
      pin() {
        spawnSync('taskset', ['-p', '-c', '0', `${child.pid}`]);
      },
      close() {
        child.stdin.end();
        return closed;
      },
    };
  };
  const version = execFileSync(executable, ['--version'], { encoding: 'utf8' }).trim().replace(/^v/, '');
  return { name, version, executable, start };
}

export const currentRuntimeName = `node${Number.parseInt(process.versions.node, 10)}`;

/** The page's tables are for this runtime. */
export const headline = 'node24';

/** What `--update` measures unless it is told otherwise. */
export const nodeNames = [headline, 'node20', 'node26'];

/** The runtimes that the page can report on. */
export const runtimeNames = [...nodeNames, 'bun', 'chromium'];

export const isNode = (name: string) => name.startsWith('node');

export async function openRuntime(name: string): Promise<Runtime> {
  if (name === 'chromium') return (await import('./browser.js')).browserRuntime();
  const { runtimePath } = await importFromRoot('tools/runtimes.js');
  return processRuntime(name, runtimePath(name));
}
