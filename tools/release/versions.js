import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { needsOf, readManifest, root, workspaces } from '../../scripts/workspace.js';
import { copyOfRepository } from './artifacts.js';
import { run } from './commands.js';

/** One version everywhere, in the manifests, their ranges for each other and the lockfile. */
function checkVersions(base) {
  const manifests = [{ ...readManifest(base), folder: '' }, ...workspaces(base)];
  const { packages: locked } = JSON.parse(readFileSync(join(base, 'package-lock.json'), 'utf8'));
  const [{ version }] = manifests;
  for (const manifest of manifests) {
    const { folder, version: own } = manifest;
    assert.equal(own, version, `${folder} is at ${own}, the root at ${version}`);
    assert.equal(locked[folder]?.version, version, `the lockfile is behind for ./${folder}`);
    assert.deepEqual(needsOf(locked[folder]), needsOf(manifest), `the lockfile is behind for ./${folder}`);
    for (const [name, range] of Object.entries(needsOf(manifest))) {
      if (manifests.some((other) => other.name === name)) {
        assert.equal(range, `^${version}`, `${folder} needs ${name}@${range}, which is at ${version}`);
      }
    }
  }
  return version;
}

function checkLockfile() {
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  const names = new Set(Object.keys(packages).map((path) => path.split('node_modules/').at(-1)));
  for (const [path, { link, resolved, optionalDependencies = {} }] of Object.entries(packages)) {
    assert.ok(link || !resolved, `${path} names a registry`);
    const missing = Object.keys(optionalDependencies).filter((name) => !names.has(name));
    assert.ok(!missing.length, `${path} lacks the binaries of other platforms: ${missing.join(', ')}`);
  }
}

function tryNextVersion() {
  const copy = copyOfRepository('next-version');
  // Only changesets is lent, since npm would rewrite a node_modules that was shared whole.
  mkdirSync(join(copy, 'node_modules/.bin'), { recursive: true });
  for (const path of ['node_modules/.bin/changeset', 'node_modules/@changesets']) {
    symlinkSync(join(root, path), join(copy, path));
  }
  run(copy, 'npm', 'run', 'release:version');
  run(copy, 'npm', 'ci', '--dry-run', '--ignore-scripts');
  return checkVersions(copy);
}

export const versionChecks = () => [
  ['the lockfile serves any registry and platform', checkLockfile],
  ['as they are', () => checkVersions(root)],
  ['after the changesets, in a copy', tryNextVersion],
];
