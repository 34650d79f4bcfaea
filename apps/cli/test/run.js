// Starts the built command as a process.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

export const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));

/** The working directory of every run in one test file. */
export const directory = mkdtempSync(join(tmpdir(), 'cborkit-cli-'));
afterAll(() => rmSync(directory, { recursive: true }));

export function file(name, content) {
  writeFileSync(join(directory, name), content);
  return join(directory, name);
}

const split = (args) => (Array.isArray(args) ? args : args.split(' ').filter(Boolean));

export function start(args) {
  const child = spawn(process.execPath, [main, ...split(args)], { cwd: directory });
  // A run that fails need not read all of its input.
  child.stdin.on('error', () => {});
  return child;
}

export async function finished(child) {
  const [bytes, stderr, [status, signal]] = await Promise.all([
    buffer(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { status, signal, bytes, stdout: bytes.toString(), stderr };
}

export function run(args, input) {
  const child = start(args);
  child.stdin.end(input);
  return finished(child);
}

/** The bytes that a run writes. It must succeed without a word. */
export async function bytesOf(args, input) {
  const { status, stderr, bytes } = await run(args, input);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return bytes;
}

export const textOf = async (args, input) => (await bytesOf(args, input)).toString();

export const linesOf = async (args, input) => (await textOf(args, input)).trimEnd().split('\n');

export async function expectFailure(args, input, status, message) {
  const result = await run(args, input);
  expect(result.stderr).toMatch(message);
  expect(result.status).toBe(status);
  return result;
}

/** Compares long byte arrays, where a diff would take too long. */
export const expectSame = (actual, expected) => expect(Buffer.compare(actual, expected)).toBe(0);

export const shellPrelude = `cborkit() { "${process.execPath}" "${main}" "$@"; }`;

/** Runs a line of shell, with stdout and stderr as one. */
export function shell(line) {
  const { status, stdout } = spawnSync('sh', ['-c', `${shellPrelude}; exec 2>&1; ${line}`], {
    cwd: directory,
    encoding: 'utf8',
    timeout: 60_000,
  });
  return { status, stdout };
}
