// Part of the build of `cborkit`. Node takes over a millisecond to find and link each module, so it gets one
// file with most of the packages in it. Bundlers get index.js, which only re-exports and so duplicates nothing.
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from './workspace.js';

/** Their classes, and the hooks that a preset's `deterministic` claims too, must be the same under every name. */
const shared = ['@cborkit/core', '@cborkit/deterministic', '@cborkit/raw', '@cborkit/tags'];

await build({
  absWorkingDir: root,
  entryPoints: [join(root, 'packages/cborkit/dist/index.js')],
  outfile: join(root, 'packages/cborkit/dist/node.js'),
  bundle: true,
  format: 'esm',
  platform: 'neutral',
  external: shared,
  // The repository's settings would resolve the packages to their source.
  tsconfigRaw: {},
});
