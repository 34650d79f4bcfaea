import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig, type Options } from 'tsup';
import { Initial, Major } from './packages/core/src/major.js';
import { Cost } from './packages/core/src/read/memory.js';

const enums = { Major, Initial, Cost } as unknown as Record<string, Record<string, number>>;

function withoutEnums(source: string): string {
  const inlined = source.replace(
    /\b(Major|Initial|Cost)\.(\w+)/g,
    (member, name, key) => `${enums[name][key] ?? member}`,
  );
  // An import with nothing left in it would make users' bundlers warn.
  const bare = inlined.replace(/^import {( (Major|Initial|Cost),?)+ } from '@cborkit\/core\/kit';$/m, '');
  return /\b(Major|Initial|Cost)\b/.test(bare) ? inlined : bare;
}

// An enum of another package would reach users' bundles as an object, and be looked up in hot loops.
const inlineEnums: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'inline-enums',
  setup: (build) =>
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: withoutEnums(readFileSync(path, 'utf8')),
    })),
};

// The helpers that esbuild adds for CommonJS would take exports and descriptors from a polluted prototype.
const ownHelpers: NonNullable<Options['plugins']>[number] = {
  name: 'own-helpers',
  renderChunk: (code) => ({
    code: code
      .replace('for (var name in all)', 'for (var name of Object.keys(all))')
      .replace(/(__defProp\([^,]+, [^,]+, {) (get|value):/g, '$1 __proto__: null, $2:'),
  }),
};

// Shared by every library package. The base settings have no Node types, so a Node built-in fails the build.
const shared: Options = {
  entry: ['src/index.ts'],
  format: ['esm', 'cjs'],
  platform: 'neutral',
  tsconfig: fileURLToPath(new URL('tsconfig.base.json', import.meta.url)),
  esbuildPlugins: [inlineEnums],
  plugins: [ownHelpers],
  dts: true,
  clean: true,
};

export default defineConfig(shared);

/** Also shortens the names of properties that no other package sees, which a user's minifier cannot do. */
export const shortening = (names: string): Options => ({
  ...shared,
  esbuildOptions(options) {
    options.mangleProps = new RegExp(`^(${names.replaceAll(' ', '|')})$`);
  },
});
