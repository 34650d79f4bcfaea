// What keeps an install whole, and a release away from a name that is not ours.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { libraries, needsOf, publicPackages, readManifest, root, workspaces } from '../scripts/workspace.js';

const namesOf = (manifests) => manifests.map(({ name }) => name).sort();
const advice = 'run `npm run list-packages`';

test('cborkit depends on every library, so that each cborkit/NAME resolves', () => {
  const needs = needsOf(readManifest(join(root, 'packages/cborkit')));
  expect(Object.keys(needs).sort(), advice).toEqual(namesOf(libraries()));
});

test('an install from git bundles every scoped package', () => {
  expect([...readManifest(root).bundleDependencies, 'cborkit'].sort(), advice).toEqual(
    namesOf(publicPackages()),
  );
});

test('only names in our scope can be published', () => {
  const publishable = [readManifest(root), ...workspaces()].filter((manifest) => !manifest.private);
  expect(namesOf(publishable).filter((name) => !name.startsWith('@cborkit/'))).toEqual([]);
});

test("no published package needs `cborkit`, which npm would take from that name's owner", () => {
  const needing = publicPackages().filter(
    (manifest) => 'cborkit' in { ...needsOf(manifest), ...manifest.peerDependencies },
  );
  expect(namesOf(needing)).toEqual([]);
});

test.each([
  [[], [], /no package\.json here/],
  [['package.json'], ['shema'], /no package shema.*Packages: .*schema/s],
  [['package.json'], ['--global'], /Unknown option '--global'/],
  [['package.json', 'pnpm-lock.yaml'], [], /has a pnpm-lock\.yaml/],
])('in a folder with %j, add.js refuses %j and writes nothing', (files, args, message) => {
  const cwd = mkdtempSync(join(tmpdir(), 'cborkit-add-test-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const file of files) writeFileSync(join(cwd, file), '{}');
  const { status, stderr } = spawnSync(process.execPath, [join(root, 'scripts/add.js'), ...args], { cwd });
  expect(`${stderr}`).toMatch(message);
  expect([status, readdirSync(cwd).sort()]).toEqual([2, files]);
});
