import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The manifest of each package directly under one of `parents`, with its `folder`, which is relative to `base`. */
export const manifestsUnder = (base, parents) =>
  parents
    .flatMap((parent) => readdirSync(join(base, parent)).map((name) => `${parent}/${name}`))
    .filter((folder) => existsSync(join(base, folder, 'package.json')))
    .sort()
    .map((folder) => ({ ...readManifest(join(base, folder)), folder }));

/** What npm installs with a package, as ranges by name. */
export const needsOf = (manifest) => ({ ...manifest.dependencies, ...manifest.optionalDependencies });

export const workspaces = (base = root) => manifestsUnder(base, readManifest(base).workspaces.map(dirname));

/** What users install. `cborkit` is marked private only because its name on npm is someone else's. */
export const publicPackages = () =>
  workspaces().filter((manifest) => !manifest.private || manifest.name === 'cborkit');

/** What can be imported from a package by name: each `specifier`, with its ESM `types` file. */
export const entryPoints = ({ name, exports }) =>
  Object.entries(exports)
    .filter(([path, target]) => target.import && !path.includes('*'))
    .map(([path, target]) => ({ specifier: name + path.slice(1), types: target.import.types }));

/** The packages that `cborkit` offers as `cborkit/NAME`. */
export const libraries = () =>
  publicPackages().filter((manifest) => manifest.name !== 'cborkit' && entryPoints(manifest).length > 0);
