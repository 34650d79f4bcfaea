// Each entry point named on the command line loads as ESM and as CJS, with the same exports.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

for (const specifier of process.argv.slice(2)) {
  const names = Object.keys(await import(specifier));
  assert.ok(names.length > 0, `${specifier} exports nothing`);
  assert.deepEqual(Object.keys(require(specifier)).sort(), names, specifier);
}

assert.throws(() => require('cborkit').decode(Uint8Array.of(0x82)), (await import('cborkit')).TruncatedError);
