// Part of the build of `cborkit`. `exports` may not point into another package, so each `cborkit/NAME` is a
// file that forwards to `@cborkit/NAME`. Both names then give the same module, and the same core.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { entryPoints, libraries, root } from './workspace.js';

const folder = join(root, 'packages/cborkit/dist/subpaths');
rmSync(folder, { recursive: true, force: true });
for (const { specifier } of libraries().flatMap(entryPoints)) {
  const stem = join(folder, specifier.replace('@cborkit/', ''));
  mkdirSync(dirname(stem), { recursive: true });
  for (const suffix of ['js', 'd.ts', 'd.cts']) {
    writeFileSync(`${stem}.${suffix}`, `export * from '${specifier}';\n`);
  }
  writeFileSync(`${stem}.cjs`, `module.exports = require('${specifier}');\n`);
}
