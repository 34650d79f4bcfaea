import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { publicPackages, root } from '../../scripts/workspace.js';
import { tarballs } from './artifacts.js';
import { run, tool } from './commands.js';

const licence = readFileSync(join(root, 'LICENSE'), 'utf8');
const documents = ['LICENSE', 'README.md', 'package.json'];

async function checkPackage({ name, folder }) {
  const { path, files } = tarballs().find((tarball) => tarball.name === name);
  const outsideDist = files.filter((file) => !file.startsWith('dist/'));
  assert.deepEqual(outsideDist.sort(), documents);
  assert.ok(readFileSync(join(root, folder, 'LICENSE'), 'utf8') === licence, "LICENSE is not the root's");

  const { messages, pkg } = await publint({ pack: { tarball: new Uint8Array(readFileSync(path)).buffer } });
  const faults = messages.filter(({ type }) => type !== 'suggestion');
  assert.ok(!faults.length, `publint: ${faults.map((fault) => formatMessage(fault, pkg)).join('\n')}`);

  run(root, tool('attw'), path, '--no-definitely-typed');
}

/** Each tarball holds what it should, and passes publint and attw. */
export const packageChecks = () =>
  publicPackages().map((manifest) => [manifest.name, () => checkPackage(manifest)]);
