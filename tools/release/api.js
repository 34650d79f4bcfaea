// The reports in api/: the declarations of each library, and the help of the command.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { entryPoints, publicPackages, root } from '../../scripts/workspace.js';
import { run } from './commands.js';
import { describeDeclarations } from './declarations.js';

const folder = join(root, 'api');
const fileOf = (manifest) => `${basename(manifest.folder)}.txt`;

function describeCommand(program) {
  const help = (...command) => run(root, process.execPath, program, ...command, '--help');
  const overview = help();
  const commands = overview.match(/(?<=^ {2})[a-z-]+(?= \[options\])/gm) ?? [];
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

function checkFiles() {
  assert.deepEqual(readdirSync(folder).sort(), publicPackages().map(fileOf).sort());
}

function checkReport(manifest) {
  const file = `api/${fileOf(manifest)}`;
  const input = reportOn(manifest);
  if (input === readFileSync(join(root, file), 'utf8').replaceAll('\r\n', '\n')) return;
  const { stdout } = spawnSync('git', ['diff', '--no-index', file, '-'], { cwd: root, input });
  throw new Error(`${stdout}If the change is meant, run \`npm run api\` and add a changeset.`);
}

/** Evens out what the tools spell in two ways: quotes, and the `type` before an export that is only a type. */
function respelled(report) {
  const isValue = (name) => new RegExp(`^declare [a-z ]+ ${name}\\b`, 'm').test(report);
  return report
    .replaceAll('"', "'")
    .replace(/^export { type (\w+) };/gm, (line, name) => (isValue(name) ? line : `export { ${name} };`));
}

/** What a report promises: its lines of declarations, or the commands and flags of the help, which may be reworded. */
function promisesIn(report) {
  if (report.startsWith('Usage:'))
    return [...new Set(report.match(/^Usage: \S+( [a-z-]+)?|(?<=^ {2}(-\w, )?)--?[\w-]+/gm))];
  return respelled(report)
    .split(/\r?\n/)
    .filter((line) => line && !line.startsWith('import '));
}

/** Released lines that had to take a type argument or options, and what each is now. Old calls still compile. */
const widened = Object.fromEntries([
  ...["ItemDecoder['decode']", '(bytes: Uint8Array | ArrayBuffer) => unknown'].map((type) => [
    `declare const decode: ${type};`,
    "declare const decode: ItemDecoder['decode'] & Decode;",
  ]),
  ...[16, 32, 64].map((width) => [
    `declare const float${width}: () => Schema<number>;`,
    `declare const float${width}: (options?: FloatOptions) => Schema<number>;`,
  ]),
]);

/** The released reports are kept as files, since a checkout need not have any history. */
function checkNothingIsLost() {
  const released = join(root, 'tools/release/released');
  const lost = readdirSync(released).flatMap((file) => {
    const manifest = publicPackages().find((each) => fileOf(each) === file);
    const kept = manifest ? promisesIn(reportOn(manifest)) : [];
    return promisesIn(readFileSync(join(released, file), 'utf8')).flatMap((line) => {
      const index = kept.findIndex((now) => now === line || now === widened[line]);
      if (index < 0) return `${file}: ${line.trim()}`;
      // A line that stood in two declarations must still stand in two.
      kept.splice(index, 1);
      return [];
    });
  });
  assert.ok(
    lost.length === 0,
    `Add to a released declaration instead of changing it. Gone:\n${lost.join('\n')}`,
  );
}

export const apiChecks = () => [
  ['one report for each package', checkFiles],
  ['every released line is still there', checkNothingIsLost],
  ...publicPackages().map((manifest) => [manifest.name, () => checkReport(manifest)]),
];
