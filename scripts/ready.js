// Installs and builds what is missing, so that `npm start` and `npm test` work in a fresh clone.
// Progress goes to stderr: stdout belongs to the command that follows.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const modified = (path) => statSync(new URL(path, root), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function npm(command, { quiet }) {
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

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) npm('ci', { quiet: false });
npm('run build', { quiet: true });
