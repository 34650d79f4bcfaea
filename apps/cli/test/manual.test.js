import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { file, shell, textOf } from './run.js';

const manual = readFileSync(new URL('../README.md', import.meta.url), 'utf8');
const sessions = [...manual.matchAll(/^```console\n(.*?)^```/gms)].map((match) => match[1]);

test('the manual has examples, all in blocks that are run', () => {
  expect(sessions.length).toBeGreaterThan(5);
  expect(manual.match(/^```/gm)).toHaveLength(sessions.length * 2);
});

// In order, since later examples use the files of earlier ones.
for (const step of sessions.flatMap((session) => session.split(/^\$ /m).slice(1))) {
  const [line, ...expected] = step.split('\n');
  test(line, () => {
    const { status, stdout } = shell(line);
    expect(stdout).toBe(expected.join('\n'));
    expect(status !== 0).toBe(/^cborkit: /m.test(stdout));
  });
}

test.each(['', 'diag', 'explain', 'to-json', 'from-json', 'from-diag', 'validate', 'canonicalize', 'get'])(
  'the examples of "cborkit %s --help" work, and its options are in the manual',
  async (command) => {
    file('data.json', '{"users": [{"name": "a"}]}');
    file('data.cbor', Buffer.from('a165757365727381a1646e616d656161', 'hex'));
    const help = await textOf(`${command} --help`);
    for (const [option] of help.matchAll(/--(?!version)[a-z-]+/g)) expect(manual).toContain(option);
    const [, examples] = /Examples:\n(.+?)\n\n/s.exec(help);
    expect(shell(`set -e\n${examples}`)).toEqual({
      status: 0,
      stdout: expect.not.stringContaining('cborkit:'),
    });
  },
);
