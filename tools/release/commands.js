import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../../scripts/workspace.js';

// npm passes its settings to scripts, and these would lead a nested npm back to this checkout.
const ofCheckout = /^npm_(?!config_)|^npm_config_(local_prefix|workspaces?|loglevel)$/i;
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !ofCheckout.test(name))),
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
