import { defineConfig } from 'tsup';
import shared from '../../tsup.config.js';

// A program for Node, where the shared settings are for libraries that run anywhere.
export default defineConfig({
  ...shared,
  entry: ['src/main.ts'],
  format: 'esm',
  platform: 'node',
  dts: false,
});
