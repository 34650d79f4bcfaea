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
update(join(root, 'packages/cborkit'), {
  dependencies: Object.fromEntries(libraries().map(({ name, version }) => [name, `^${version}`])),
});
npm(['install', '--ignore-scripts', '--no-audit', '--no-fund']);
