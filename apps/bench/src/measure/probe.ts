import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { fromRoot } from '../paths.js';
import type { Runtime } from './runtime.js';

/** Runs worker/probe.ts in a fresh process, with `input` on its stdin. */
export async function runProbe<Result>(
  runtime: Runtime,
  args: string[],
  { input = [], flags = [] }: { input?: Uint8Array[]; flags?: string[] } = {},
): Promise<Result> {
  const command = [...flags, fromRoot('apps/bench/dist/probe.js'), ...args];
  const child = spawn(runtime.executable as string, command, { stdio: ['pipe', 'pipe', 'inherit'] });
  const [output, [status]] = await Promise.all([
    text(child.stdout),
    once(child, 'close'),
    pipeline(input, child.stdin),
  ]);
  if (status !== 0) throw new Error(`the probe "${args.join(' ')}" failed`);
  return JSON.parse(output);
}
