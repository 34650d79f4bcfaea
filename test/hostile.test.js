// Hostile input against the built packages, in processes with a small heap. A reader that runs out of
// memory, overflows the stack or throws anything but a proper refusal ends its process.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { hostileInputs } from './hostile/inputs.js';

const child = fileURLToPath(new URL('hostile/child.js', import.meta.url));

function runWithSmallHeap(...nodeArguments) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--max-old-space-size=256', ...nodeArguments],
    {
      cwd: fileURLToPath(new URL('..', import.meta.url)),
      encoding: 'utf8',
      // Only so that a hang does not outlive the test.
      timeout: 300_000,
    },
  );
  expect(status, `${stdout.slice(-200)}\n${stderr.slice(0, 2000)}`).toBe(0);
  return stdout.trim().split('\n');
}

test.each(Object.keys(hostileInputs))('%s: a result or a refusal', { timeout: 330_000 }, (kind) => {
  const answers = runWithSmallHeap(child, kind).map((line) => JSON.parse(line));
  for (const [form, { expected }] of Object.entries(hostileInputs[kind])) {
    const given = answers.filter(([name]) => name === form).map(([, reader, answer]) => [reader, answer]);
    expect.soft(Object.fromEntries(given), form).toMatchObject(expected);
  }
});
