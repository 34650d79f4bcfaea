import { spawnSync } from 'node:child_process';
import { root } from './workspace.js';

/**
 * Runs npm at the root, and exits if it fails. Its output goes to stderr, since stdout may belong to
 * the command that follows; with `quiet`, only on failure.
 */
export function npm(command, { quiet = false } = {}) {
  const result = spawnSync(`npm ${command}`, {
    cwd: root,
    shell: true,
    stdio: quiet ? ['ignore', 'pipe', 'pipe'] : ['ignore', 2, 2],
    env: { ...process.env, TURBO_TELEMETRY_DISABLED: '1' },
  });
  if (result.status === 0) return;
  if (quiet) process.stderr.write(`${result.stdout}${result.stderr}`);
  process.exit(result.status ?? 1);
}
