import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { environment } from '../../scripts/npm.js';
import { root } from '../../scripts/workspace.js';

const env = {
  ...environment,
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
  NO_COLOR: '1',
};

/** The stdout of a command. If it fails, the error holds all that it printed. */
export function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  if (status === 0) return stdout;
  throw new Error(`${command} ${args.join(' ')} failed:\n${error?.message ?? stdout + stderr}`);
}

/** The path of a development tool's command. */
export const tool = (name) => join(root, 'node_modules/.bin', name);
