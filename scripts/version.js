// Applies the changesets, then updates what `changeset version` leaves behind: the root and the lockfile.
import { join } from 'node:path';
import { npm } from './npm.js';
import { readManifest, root } from './workspace.js';

npm('exec --no -- changeset version');
npm(`pkg set version=${readManifest(join(root, 'packages/cborkit')).version}`);
npm('install --package-lock-only --ignore-scripts');
