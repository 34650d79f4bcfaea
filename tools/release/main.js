// Checks that the built packages are fit to release. docs/releasing.md says what each group covers.
import { apiChecks } from './api.js';
import { addChecks, gitChecks, tarballChecks } from './install.js';
import { jestChecks } from './jest.js';
import { packageChecks } from './packages.js';
import { runtimeChecks } from './runtimes.js';
import { versionChecks } from './versions.js';

// Each gives a list of `[title, check]`. A check throws, or may return a note on what it found.
const groups = {
  api: apiChecks,
  versions: versionChecks,
  packages: packageChecks,
  tarballs: tarballChecks,
  add: addChecks,
  runtimes: runtimeChecks,
  jest: jestChecks,
  git: gitChecks,
};

const asked = process.argv.slice(2);
if (!asked.every((name) => Object.hasOwn(groups, name))) {
  console.error(`Usage: npm run release:check -- [${Object.keys(groups).join('|')}]...`);
  process.exit(2);
}

let passed = 0;
let failed = 0;
for (const group of asked.length ? asked : Object.keys(groups)) {
  for (const [title, check] of groups[group]()) {
    try {
      const note = await check();
      console.log(`ok      ${group}: ${title}${note ? ` (${note})` : ''}`);
      passed++;
    } catch (error) {
      console.log(`FAILED  ${group}: ${title}\n${error.message.replace(/^/gm, '        ')}`);
      failed++;
    }
  }
}
console.log(`\nrelease: ${passed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
