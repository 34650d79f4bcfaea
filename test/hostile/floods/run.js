import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../../../scripts/workspace.js';
import { floods } from './inputs.js';
import { readers } from './readers.js';

/** The command's exit codes for a result, bad input, a refusal and nothing at the path. */
const orderlyExits = [0, 1, 3, 4];

function start({ heap = 256, node = process.execPath }, args, stdout) {
  const ended = spawnSync(node, [`--max-old-space-size=${heap}`, ...args], {
    stdio: ['ignore', stdout, 'pipe'],
    encoding: 'utf8',
    // Only so that a hang does not outlive the run.
    timeout: 300_000,
  });
  const reason = ended.error ?? ended.stderr.match(/FATAL ERROR.*|^\w*Error.*/m)?.[0] ?? ended.signal;
  return { ...ended, failure: `FAILED: ${reason ?? ended.stderr}` };
}

/** One process takes the readers in turn. If one of them ends it, another process takes the rest. */
function inLibrary(trial, names) {
  if (names.length === 0) return [];
  const { flood, format, size } = trial;
  const args = [join(root, 'test/hostile/floods/child.js'), JSON.stringify({ flood, format, size, names })];
  const { stdout, failure } = start(trial, args, 'pipe');
  const found = stdout.split('\n').filter(Boolean);
  const answers = found.map((line, index) => ({ reader: names[index], ...JSON.parse(line) }));
  const [fatal, ...rest] = names.slice(answers.length);
  return fatal ? [...answers, { reader: fatal, answer: failure }, ...inLibrary(trial, rest)] : answers;
}

function inCommand(trial, names) {
  if (names.length === 0) return [];
  const folder = mkdtempSync(join(tmpdir(), 'cborkit-flood-'));
  try {
    const file = join(folder, 'input');
    writeFileSync(file, floods[trial.flood][trial.format](trial.size));
    return names.map((reader) => {
      const args = [join(root, 'apps/cli/dist/main.js'), ...readers[trial.format][reader], file];
      const began = performance.now();
      const { status, stderr, failure } = start(trial, args, 'ignore');
      const isOrderly = orderlyExits.includes(status) && !/^\s+at /m.test(stderr);
      return {
        reader,
        answer: isOrderly ? `exit ${status}` : failure,
        milliseconds: performance.now() - began,
      };
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const isCommand = (reader) => reader.startsWith('cborkit ');

/**
 * Gives `size` bytes of one flood to the readers that `takes` picks, under a heap of `heap` MB. An answer is
 * `result`, the code of a refusal, a command's `exit N`, or a text that begins with `FAILED`.
 * @param {{ flood: string, size: number, takes?: (reader: string) => boolean, heap?: number, node?: string }} trial
 * @returns {{ reader: string, answer: string, milliseconds?: number }[]}
 */
export function runFlood({ takes = () => true, ...trial }) {
  return Object.keys(floods[trial.flood]).flatMap((format) => {
    const names = Object.keys(readers[format]).filter(takes);
    const inProcess = names.filter((name) => !isCommand(name));
    return [
      ...inLibrary({ ...trial, format }, inProcess),
      ...inCommand({ ...trial, format }, names.filter(isCommand)),
    ];
  });
}
