// Enters every package where the manifests must name them all. Run it after adding a package.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { npm } from './npm.js';
import { libraries, publicPackages, readManifest, root } from './workspace.js';

function update(folder, fields) {
  const manifest = { ...readManifest(folder), ...fields };
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
}

const scoped = publicPackages().filter(({ name }) => name !== 'cborkit');
update(root, { bundleDependencies: scoped.map(({ name }) => name).sort() });
// `cborkit` depends on what it re-exports. The other libraries are needed only for `cborkit/NAME`.
const allInOne = join(root, 'packages/cborkit');
const { dependencies } = readManifest(allInOne);
const others = libraries().filter(({ name }) => !(name in dependencies));
update(allInOne, {
  optionalDependencies: Object.fromEntries(others.map(({ name, version }) => [name, `^${version}`])),
});
npm(['install', '--package-lock-only', '--ignore-scripts', '--no-audit', '--no-fund']);
