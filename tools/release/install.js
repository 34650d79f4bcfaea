// Uses the installed packages as a user would.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readManifest, root } from '../../scripts/workspace.js';
import { specifiers } from '../../test/hosts/compare.js';
import {
  copyOfRepository,
  extensionTarball,
  install,
  once,
  projectWith,
  projectWithTarballs,
} from './artifacts.js';
import { run, tool } from './commands.js';

const consumerFile = (name) => readFileSync(new URL(`consumer/${name}`, import.meta.url), 'utf8');
const node = (project, ...args) => run(project, process.execPath, ...args);

/** The first version with `Uint8Array<ArrayBuffer>`, which the declarations use. docs/installing.md states it. */
const oldestTypeScript = '5.7.2';
const oldestCompiler = once(() =>
  join(projectWith('oldest-typescript', [`typescript@${oldestTypeScript}`]), 'node_modules/.bin/tsc'),
);

/** `prefix` is what comes before a package's short name in an import. */
function useLibraries(project, prefix, compiler = tool('tsc')) {
  const renamed = (text) => text.replaceAll('@cborkit/', prefix);
  const write = (file, text) => writeFileSync(join(project, file), text);

  write('entry-points.js', consumerFile('entry-points.js'));
  node(project, 'entry-points.js', ...specifiers.map(renamed));

  // One program, compiled to ESM and to CJS. Its imports make TypeScript check every declaration file.
  const imports = specifiers.map((specifier, index) => `export type * as entry${index} from '${specifier}';`);
  const program = renamed([consumerFile('job.ts'), ...imports].join('\n'));
  const tsc = (...args) => run(project, compiler, '--strict', '--target', 'es2022', ...args);
  write('job.mts', program);
  write('job.cts', program);
  // Before 5.8, CommonJS declarations may not name an ESM-only package, as DAG-CBOR's name multiformats.
  const leniency = compiler === tool('tsc') ? [] : ['--skipLibCheck'];
  tsc('--module', 'nodenext', ...leniency, 'job.mts', 'job.cts');
  tsc('--module', 'esnext', '--moduleResolution', 'bundler', '--noEmit', 'job.mts');
  tsc('--module', 'commonjs', '--moduleResolution', 'node10', '--noEmit', 'job.cts');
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

function useExtension(project) {
  install(project, extensionTarball());
  writeFileSync(join(project, 'extension.js'), consumerFile('extension.js'));
  assert.equal(node(project, 'extension.js'), 'done\n');
  const cores = readdirSync(join(project, 'node_modules'), { recursive: true, encoding: 'utf8' }).filter(
    (path) => /@cborkit[/\\]core$/.test(path),
  );
  assert.equal(cores.length, 1, `copies of the core: ${cores.join(', ')}`);
}

/** What the project has committed must be enough for a colleague's `npm ci`. */
function reinstall(project) {
  rmSync(join(project, 'node_modules'), { recursive: true });
  run(project, 'npm', 'ci', '--prefer-offline', '--no-audit');
}

const ownNames = 'ESM, CJS and TypeScript, as @cborkit/NAME';
const subpaths = 'ESM, CJS and TypeScript, as cborkit/NAME';
const extension = 'an extension, on one copy of the core';

export const tarballChecks = () => [
  [ownNames, () => useLibraries(projectWithTarballs(), '@cborkit/')],
  [subpaths, () => useLibraries(projectWithTarballs(), 'cborkit/')],
  [`TypeScript ${oldestTypeScript}`, () => useLibraries(projectWithTarballs(), 'cborkit/', oldestCompiler())],
  ['the command', () => useCommand(projectWithTarballs())],
  [extension, () => useExtension(projectWithTarballs())],
];

export function addChecks() {
  const project = once(() => projectWith('from-clone', []));
  const add = (...names) => node(project(), join(root, 'scripts/add.js'), ...names);
  function addOne() {
    add('preset-dcbor');
    node(project(), '--eval', "require('@cborkit/preset-dcbor').dcbor()");
    assert.ok(!existsSync(join(project(), 'node_modules/cborkit')), 'it installed what was not asked for');
  }
  function addTheRest() {
    add();
    reinstall(project());
    useLibraries(project(), 'cborkit/');
    useCommand(project());
  }
  return [
    ['one package, with what it needs', addOne],
    [extension, () => useExtension(project())],
    ['then all the rest, after npm ci', addTheRest],
  ];
}

export function gitChecks() {
  const project = once(() => projectWith('from-git', [`git+${pathToFileURL(copyOfRepository('origin'))}`]));
  function takeOwnNames() {
    run(project(), 'npx', '--no', 'cborkit-add');
    reinstall(project());
    useLibraries(project(), '@cborkit/');
    useCommand(project());
  }
  return [
    [subpaths, () => useLibraries(project(), 'cborkit/')],
    ['the command', () => useCommand(project())],
    ['after cborkit-add, the same as @cborkit/NAME', takeOwnNames],
    [extension, () => useExtension(project())],
  ];
}
