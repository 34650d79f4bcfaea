import { spawnSync } from 'node:child_process';
import { root } from './workspace.js';

// npm passes its settings to scripts, and these would lead a nested npm back to the project that started it.
const ofCaller = /^npm_(?!config_)|^npm_config_(local_prefix|workspaces?|loglevel|package|call)$/i;

/** The environment for a command that may start npm in another project. */
export const environment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !ofCaller.test(name)),
);

/** On Windows npm is a batch file, which only a shell can start. */
const start = (args, options) =>
  process.platform === 'win32'
    ? spawnSync(['npm', ...args.map((arg) => `"${arg}"`)].join(' '), { ...options, shell: true })
    : spawnSync('npm', args, options);

/**
 * Runs npm, and exits if it fails. Its output goes to stderr, since stdout may belong to the command that
 * follows. With `quiet` it is shown only on failure, and its stdout is returned.
 */
export function npm(args, { cwd = root, quiet = false } = {}) {
  const { status, stdout, stderr, error } = start(args, {
    cwd,
    stdio: quiet ? ['ignore', 'pipe', 'pipe'] : ['ignore', 2, 2],
    env: { ...environment, TURBO_TELEMETRY_DISABLED: '1' },
    maxBuffer: 2 ** 26,
  });
  if (status === 0) return `${stdout}`;
  if (error) process.stderr.write(`could not run npm: ${error.message}\n`);
  else if (quiet) process.stderr.write(`${stdout}${stderr}`);
  return process.exit(status ?? 1);
}
