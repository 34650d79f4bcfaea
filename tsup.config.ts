import { fileURLToPath } from 'node:url';
import { defineConfig } from 'tsup';

// Shared by every library package. The base settings have no Node types, so a Node built-in fails the build.
export default defineConfig({
  entry: ['src/index.ts'],
  format: ['esm', 'cjs'],
  platform: 'neutral',
  tsconfig: fileURLToPath(new URL('tsconfig.base.json', import.meta.url)),
  dts: true,
  clean: true,
});
