// The reports in api/: the declarations of each library, and the help of the command.
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { entryPoints, publicPackages, root } from '../../scripts/workspace.js';
import { run } from './commands.js';
import { describeDeclarations } from './declarations.js';

const folder = join(root, 'api');
const advice = 'If the change is meant, run `npm run api` and add a changeset.';
const fileOf = (manifest) => `${basename(manifest.folder)}.txt`;

function describeCommand(program) {
  const help = (...command) => run(root, process.execPath, program, ...command, '--help');
  const overview = help();
  const commands = overview.match(/(?<=^ {2})[a-z-]+(?= \[options\])/gm);
  return [overview, ...commands.map((command) => help(command))].join('\n').trimEnd();
}

function reportOn(manifest) {
  const inPackage = (path) => join(root, manifest.folder, path);
  const entries = entryPoints(manifest).map(({ specifier, types }) => ({
    specifier,
    file: inPackage(types),
  }));
  return `${manifest.bin ? describeCommand(inPackage(manifest.bin.cborkit)) : describeDeclarations(entries)}\n`;
}

export function writeReports() {
  const reports = publicPackages().map((manifest) => [fileOf(manifest), reportOn(manifest)]);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const [file, report] of reports) writeFileSync(join(folder, file), report);
}

function expectSame(built, committed) {
  try {
    assert.deepEqual(built, committed);
  } catch ({ message }) {
    throw new Error(`${message}\n${advice}`);
  }
}

export const apiChecks = () => [
  [
    'one report for each package',
    () => expectSame(publicPackages().map(fileOf).sort(), readdirSync(folder).sort()),
  ],
  ...publicPackages().map((manifest) => [
    manifest.name,
    () =>
      expectSame(
        reportOn(manifest).split('\n'),
        readFileSync(join(folder, fileOf(manifest)), 'utf8').split(/\r?\n/),
      ),
  ]),
];
