import { readFileSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';
import shared from '../../tsup.config.js';

const full = { ...(shared as Options), entry: ['src/index.ts', 'src/kit.ts'] };

// The values stand where the names are used, so that the dead code is seen in every chunk.
function withValues(source: string): string {
  const values: Record<string, string> = {
    isFullBuild: 'false',
    nodePrimitives: 'undefined',
    nodeProcess: 'undefined',
  };
  for (const [, name, value] of source.matchAll(/^const (\w+) = (\d[\de <]*);$/gm)) values[name] = value;
  const uses = new RegExp(`(?<!import {[^}]*|const )\\b(${Object.keys(values).join('|')})\\b`, 'g');
  return source.replace(uses, (name) => `(${values[name]})`);
}

// src/build.ts says how the two builds differ.
const compact: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'compact',
  setup: (build) =>
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: withValues(readFileSync(path, 'utf8')),
    })),
};

export default defineConfig([
  { ...full, clean: ['!browser/**'] },
  { ...full, outDir: 'dist/browser', esbuildPlugins: [compact], treeshake: true, dts: false },
]);
