import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The manifest of every workspace, with its `folder`, which is relative to `base`. */
export function workspaces(base = root) {
  return readManifest(base)
    .workspaces.map(dirname)
    .flatMap((parent) => readdirSync(join(base, parent)).map((name) => `${parent}/${name}`))
    .filter((folder) => existsSync(join(base, folder, 'package.json')))
    .sort()
    .map((folder) => ({ ...readManifest(join(base, folder)), folder }));
}

export const publicPackages = () => workspaces().filter((manifest) => !manifest.private);

/** What can be imported from a package: each `specifier`, with its ESM `types` file. */
export const entryPoints = ({ name, exports }) =>
  Object.entries(exports)
    .filter(([, target]) => target.import)
    .map(([path, target]) => ({ specifier: name + path.slice(1), types: target.import.types }));
