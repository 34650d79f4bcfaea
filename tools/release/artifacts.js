// What the checks work on, each made once, in a folder outside the checkout.
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { publicPackages, root } from '../../scripts/workspace.js';
import { run } from './commands.js';

const scratch = mkdtempSync(join(tmpdir(), 'cborkit-release-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function newFolder(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  return folder;
}

export function once(make) {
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

export const install = (project, ...specifiers) =>
  run(project, 'npm', 'install', '--prefer-offline', '--no-audit', ...specifiers);

/** An empty project that has installed `specifiers`. */
export function projectWith(name, specifiers) {
  const folder = newFolder(name);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }\n');
  if (specifiers.length > 0) install(folder, ...specifiers);
  return folder;
}

export const projectWithTarballs = once(() =>
  projectWith(
    'from-tarballs',
    tarballs().map(({ path }) => path),
  ),
);

/** The tarball of a third party's extension, which takes the core as a peer. */
export const extensionTarball = once(() => {
  const folder = newFolder('extension');
  cpSync(join(root, 'examples/geo'), folder, { recursive: true });
  const own = tarballs().filter(({ name }) => ['@cborkit/core', '@cborkit/testkit'].includes(name));
  install(folder, '--no-save', ...own.map(({ path }) => path));
  return join(folder, run(folder, 'npm', 'pack', '--silent').trim().split('\n').at(-1) ?? '');
});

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
