// Applies the changesets, then updates what `changeset version` leaves behind: the root and the lockfile.
// The API as it stands becomes the one that later releases must keep.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { npm } from './npm.js';
import { readManifest, root } from './workspace.js';

npm(['exec', '--no', '--', 'changeset', 'version']);
npm(['pkg', 'set', `version=${readManifest(join(root, 'packages/cborkit')).version}`]);
npm(['install', '--package-lock-only', '--ignore-scripts']);
cpSync(join(root, 'api'), join(root, 'tools/release/released'), { recursive: true });
