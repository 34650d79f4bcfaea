// Real JSON and real text from the installed packages, whose versions the lockfile fixes.
import { existsSync } from 'node:fs';
import { fromRoot } from '../paths.js';
import { type Document, fromFile, generated, readText } from './documents.js';

const inModules = (path: string) => fromRoot(`node_modules/${path}`);

const files = {
  'json-schema': '@biomejs/biome/configuration_schema.json',
  emoji: 'emojilib/emojis.json',
  japanese: 'typescript/lib/ja/diagnosticMessages.generated.json',
  'source-map': 'cbor-x/dist/index.js.map',
};

const withReadme = ['cbor-x', 'cborg', 'cbor2', 'turbo', 'fast-check', 'multiformats', '@changesets/cli'];

/** Manifests with their READMEs, much as a package registry serves them. */
const readmes = generated('readmes', () => [
  withReadme.map((name) => ({
    ...JSON.parse(readText(inModules(name), 'package.json')),
    readme: readText(inModules(name), 'README.md'),
  })),
]);

export const installed: Document[] = [
  ...Object.entries(files)
    .filter(([, path]) => existsSync(inModules(path)))
    .map(([name, path]) => fromFile(inModules(path), name)),
  readmes,
];
