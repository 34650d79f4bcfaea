import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const fromRoot = (path) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    // Tests run the source; those that need the built packages start a process.
    alias: [
      { find: /^@?cborkit\/([\w-]+)$/, replacement: fromRoot('packages/$1/src/index.ts') },
      { find: /^@?cborkit\/([\w-]+)\/([\w-]+)$/, replacement: fromRoot('packages/$1/src/$2.ts') },
      { find: /^cborkit$/, replacement: fromRoot('packages/cborkit/src/index.ts') },
      { find: /^#test\/(.+)$/, replacement: fromRoot('test/support/$1.js') },
    ],
  },
  test: {
    include: ['{packages,apps}/*/test/**/*.test.{js,ts}', 'test/**/*.test.{js,ts}'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
