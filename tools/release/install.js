// Uses the installed packages as a user would.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { entryPoints, publicPackages, readManifest, root } from '../../scripts/workspace.js';
import { copyOfRepository, projectWith, projectWithTarballs } from './artifacts.js';
import { run, tool } from './commands.js';

const consumerFile = (name) => readFileSync(new URL(`consumer/${name}`, import.meta.url), 'utf8');
const node = (project, ...args) => run(project, process.execPath, ...args);
const specifiers = publicPackages()
  .flatMap(entryPoints)
  .map(({ specifier }) => specifier);

/** `prefix` is what comes before a package's short name in an import. */
function useLibraries(project, prefix) {
  const renamed = (text) => text.replaceAll('@cborkit/', prefix);
  const write = (file, text) => writeFileSync(join(project, file), text);

  write('entry-points.js', consumerFile('entry-points.js'));
  node(project, 'entry-points.js', ...specifiers.map(renamed));

  // One program, compiled to ESM and to CJS. Its imports make TypeScript check every declaration file.
  const imports = specifiers.map((specifier, index) => `export type * as entry${index} from '${specifier}';`);
  const program = renamed([consumerFile('job.ts'), ...imports].join('\n'));
  const tsc = (...args) => run(project, tool('tsc'), '--strict', '--target', 'es2022', ...args);
  write('job.mts', program);
  write('job.cts', program);
  tsc('--module', 'nodenext', 'job.mts', 'job.cts');
  tsc('--module', 'esnext', '--moduleResolution', 'bundler', '--noEmit', 'job.mts');
  for (const file of ['job.mjs', 'job.cjs']) assert.equal(node(project, file), 'done\n', file);
}

function useCommand(project) {
  const cborkit = (...args) => run(project, join(project, 'node_modules/.bin/cborkit'), ...args);
  assert.equal(cborkit('--version').trim(), readManifest(join(root, 'apps/cli')).version);

  writeFileSync(join(project, 'in.json'), '{"town":"Tromsø","serial":18446744073709551615}');
  assert.match(cborkit('in.json'), /Tromsø.*18446744073709551615/s);
  cborkit('from-json', 'in.json', '-o', 'out.cbor');
  const hex = 'a264746f776e6754726f6d73c3b86673657269616c1bffffffffffffffff';
  assert.equal(readFileSync(join(project, 'out.cbor'), 'hex'), hex);

  // These two load their dependencies only when asked for.
  cborkit('validate', '--preset', 'dag-cbor', 'out.cbor');
  cborkit('validate', '--extension', 'cborkit#deterministic', 'out.cbor');
}

function use(project, prefix) {
  useLibraries(project, prefix);
  useCommand(project);
}

export const tarballChecks = () => [
  ['ESM, CJS, TypeScript and the command', () => use(projectWithTarballs(), '@cborkit/')],
];

export const gitChecks = () => [
  [
    'ESM, CJS, TypeScript and the command',
    () => use(projectWith('from-git', [`git+${pathToFileURL(copyOfRepository('origin'))}`]), 'cborkit/'),
  ],
];
