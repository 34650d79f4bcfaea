// Jest's jsdom has no TextDecoder or TextEncoder, has built-ins of its own, and loads the CommonJS builds.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../../scripts/workspace.js';
import { assertSameBehaviour, specifiers } from '../../test/hosts/compare.js';
import { projectWith, tarballs } from './artifacts.js';
import { run } from './commands.js';

const jest = ['jest@30.5.2', 'jest-environment-jsdom@30.5.2', '@babel/preset-env@7'];

/** The manual's settings for multiformats, which has no CommonJS build. */
function settingsInManual() {
  const manual = readFileSync(join(root, 'docs/installing.md'), 'utf8');
  return manual.split('### Jest')[1].split(/```\w*/)[1];
}

const writeTranscript = (file) => `require('./transcript.cjs')
  .transcribe(${JSON.stringify(specifiers)}, require)
  .then((transcript) => require('node:fs').writeFileSync('${file}', transcript))`;

async function inJest() {
  const project = projectWith('with-jest', [...jest, ...tarballs().map(({ path }) => path)]);
  const inProject = (file) => join(project, file);
  const entryPoints = [join(root, 'test/hosts/transcript.js')];
  await build({ entryPoints, bundle: true, format: 'cjs', outfile: inProject('transcript.cjs') });
  writeFileSync(inProject('reference.cjs'), writeTranscript('node.json'));
  writeFileSync(
    inProject('hosts.test.cjs'),
    `test('scenarios', () => ${writeTranscript('jest.json')}, 60_000);`,
  );
  writeFileSync(inProject('jest.config.json'), settingsInManual());
  run(project, process.execPath, 'reference.cjs');
  run(project, 'npx', '--no', '--', 'jest', '--env=jsdom', '--no-cache', '--no-watchman');
  const [transcript, reference] = ['jest.json', 'node.json'].map((file) =>
    readFileSync(inProject(file), 'utf8'),
  );
  const faults = specifiers.flatMap((specifier) => {
    try {
      assertSameBehaviour(specifier, transcript, reference);
      return [];
    } catch (error) {
      return error.message;
    }
  });
  if (faults.length > 0) throw new Error(faults.join('\n'));
  return `${specifiers.length} entry points`;
}

export const jestChecks = () => [['every entry point, in jsdom', inJest]];
