import { spawn, spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { missingSuite } from '#test/data';
import { directory, file, finished, shellPrelude, textOf } from './run.js';

/** Runs a line of shell on a pseudo-terminal, and returns all that the terminal got. */
async function onTerminal(line, typed = '') {
  const env = { ...process.env, SHELL: '/bin/sh', TERM: 'xterm', NO_COLOR: '' };
  const child = spawn('script', ['-qec', `${shellPrelude}; ${line}`, '/dev/null'], { cwd: directory, env });
  child.stdin.write(typed);
  const { status, stdout } = await finished(child);
  return { status, screen: stdout.replaceAll('\r\n', '\n') };
}

// A text string of ESC [ 2 J, the one-character CSI, DEL and a right-to-left override.
const hostile = '6a 1b5b324a c29b 7f e280ae';

function terminalTests() {
  test('CBOR is shown as hex, and binary is refused', async () => {
    expect((await onTerminal("echo '[1]' | cborkit from-json")).screen).toMatch(/showing hex.*\n8101\n$/);
    for (const options of ['', '-o /dev/tty']) {
      const { status, screen } = await onTerminal(`echo '[1]' | cborkit from-json -t binary ${options}`);
      expect([status, screen]).toEqual([2, expect.stringContaining('--to hex')]);
    }
  });

  test.each(['-', 'diag', 'explain', 'to-json', 'get . --content'])(
    '%s escapes control characters',
    async (command) => {
      const { screen } = await onTerminal(`export NO_COLOR=1; echo ${hostile} | cborkit ${command}`);
      expect(screen).toMatch(/\\u009b/);
      expect(screen).toMatch(/^[ -~\n]+$/);
    },
  );

  test('escaped JSON means the same, and a pipe gets content as it is', async () => {
    const { screen } = await onTerminal(`echo ${hostile} | cborkit to-json`);
    expect(`${JSON.parse(screen)}\n`).toBe(await textOf('get . --content', hostile));
  });

  test.each(['diag', 'to-json', 'get . --content'])('%s escapes what is invisible', async (command) => {
    // A right-to-left mark, a line separator and the tag character A.
    const { screen } = await onTerminal(`echo 6a e2808f e280a8 f3a08181 | cborkit ${command}`);
    expect(screen).toMatch(/^"?\\u200f\\u2028\\udb40\\udc41"?\n$/);
  });

  test('errors escape keys and file names', async () => {
    file('\x1b[2J', `a2 ${hostile} 00 ${hostile} 00`);
    const { screen } = await onTerminal('export NO_COLOR=1; cborkit validate ./*2J');
    expect(screen).toMatch(/^[ -~]+duplicate-key\]\n$/);
  });

  test.each([
    ['true', true],
    ['export NO_COLOR=1', false],
    ['export TERM=dumb', false],
  ])('colour after %s: %s', async (setting, isColoured) => {
    const { screen } = await onTerminal(`${setting}; echo 82 01 | cborkit explain`);
    expect(screen).toContain('<--');
    expect(screen.includes('\x1b')).toBe(isColoured);
  });

  test('pasted input is prompted for, and the result indented', async () => {
    const { screen } = await onTerminal('cborkit diag', '81 01\n\x04');
    expect(screen).toMatch(/Ctrl-D.*\[\n {2}1\n\]\n$/s);
  });

  test('progress shows on a long run, and is erased', async () => {
    file('part', Buffer.concat([Buffer.from('5a00200000', 'hex'), Buffer.alloc(2 ** 21)]));
    const feed = '{ cat part; sleep 1; cat part; } | cborkit to-json -o out';
    const { screen } = await onTerminal(feed);
    expect(screen).toMatch(/\r\d\.\d MB: stdin/);
    expect(screen.endsWith('\r\x1b[K')).toBe(true);
    expect((await onTerminal(`${feed} --quiet`)).screen).toBe('');
  });
}

if (`${spawnSync('script', ['--version']).stdout}`.includes('util-linux'))
  describe.concurrent('on a terminal', terminalTests);
else missingSuite('on a terminal', "util-linux's script is not installed");
