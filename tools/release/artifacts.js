// What the checks work on, each made once, in a folder outside the checkout.
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { publicPackages, root } from '../../scripts/workspace.js';
import { run } from './commands.js';

const scratch = mkdtempSync(join(tmpdir(), 'cborkit-release-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

function newFolder(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  return folder;
}

function once(make) {
  let made;
  return () => (made ??= make());
}

/** Every public package, packed: its `name`, its `files` and the `path` of the tarball. */
export const tarballs = once(() => {
  const folder = newFolder('tarballs');
  const chosen = publicPackages().map((manifest) => `--workspace=${manifest.folder}`);
  const packed = JSON.parse(run(root, 'npm', 'pack', '--json', '--pack-destination', folder, ...chosen));
  return packed.map(({ name, files, filename }) => ({
    name,
    files: files.map(({ path }) => path),
    path: join(folder, filename),
  }));
});

/** An empty project that has installed `specifiers`. */
export function projectWith(name, specifiers) {
  const folder = newFolder(name);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }\n');
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', ...specifiers);
  return folder;
}

export const projectWithTarballs = once(() =>
  projectWith(
    'from-tarballs',
    tarballs().map(({ path }) => path),
  ),
);

/** A new repository that holds the working tree, so that what is not committed yet is checked too. */
export function copyOfRepository(name) {
  const folder = newFolder(name);
  for (const file of run(root, 'git', 'ls-files', '-zco', '--exclude-standard').split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  const settings = ['user.name=check', 'user.email=check@example.invalid', 'commit.gpgsign=false'];
  run(folder, 'git', 'init', '--initial-branch=main');
  run(folder, 'git', 'add', '--all');
  run(folder, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '--quiet', '-m', 'Copy');
  return folder;
}
