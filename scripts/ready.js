// Installs and builds what is missing, so that `npm start` and `npm test` work in a fresh clone.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { npm } from './npm.js';
import { root } from './workspace.js';

const modified = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) npm(['ci']);
// An install has built already, unless npm is set to ignore scripts; turbo then has nothing to do.
npm(['run', 'build'], { quiet: true });
