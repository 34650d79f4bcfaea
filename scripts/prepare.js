// Makes the repository itself installable. npm nests the bundled packages where a user cannot import
// them, and `exports` may not point into node_modules, so `cborkit/NAME` is a file that forwards there.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { npm } from './npm.js';
import { entryPoints, publicPackages, root } from './workspace.js';

npm('run build', { quiet: true });

const dist = join(root, 'dist');
rmSync(dist, { recursive: true, force: true });
for (const { specifier } of publicPackages().flatMap(entryPoints)) {
  if (specifier === 'cborkit') continue;
  const stem = join(dist, specifier.replace('@cborkit/', ''));
  mkdirSync(dirname(stem), { recursive: true });
  for (const suffix of ['js', 'd.ts', 'd.cts']) {
    writeFileSync(`${stem}.${suffix}`, `export * from '${specifier}';\n`);
  }
  writeFileSync(`${stem}.cjs`, `module.exports = require('${specifier}');\n`);
}
