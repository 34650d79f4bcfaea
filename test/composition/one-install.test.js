// On Node, `cborkit` has copies of some plugins in it. Beside a preset, they must act as the preset's own do.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { root } from '../../scripts/workspace.js';

const program = `
import * as joined from 'cborkit';
const plugins = [
  ['deterministic', 'deterministic', [{}, { check: false }, { keyOrder: 'length-first' }, { keyOrder: 'any' }]],
  ['strict-float', 'strictFloat', [{}, { nan: 'refuse' }, { encodeWidth: 64 }, { maxPrecision: 32 }]],
  ['simple-values', 'simpleValues', [{}, { reject: [23] }, { base: 'none', allow: [20, 21, 22] }]],
  ['text-tags', 'textTags', [{}, { encodeBytesAs: 'base64' }, { decodeAs: 'string' }]],
];
const presets = { cose: 'cose', 'dag-cbor': 'dagCbor', dcbor: 'dcbor', kubernetes: 'kubernetes', webauthn: 'ctap2' };
const outcomes = [{}, {}];
for (const [folder, name, variants] of plugins)
  for (const [index, source] of [joined, await import('@cborkit/' + folder)].entries())
    for (const [presetFolder, preset] of Object.entries(presets))
      for (const options of variants) {
        const extensions = [source[name](options), (await import('@cborkit/preset-' + presetFolder))[preset]()];
        const title = name + JSON.stringify(options) + ' with ' + preset;
        try {
          outcomes[index][title] = joined.createCodec({ extensions }).encode({ b: 1.5, a: 1 }).join();
        } catch (error) {
          outcomes[index][title] = error.code;
        }
      }
console.log(JSON.stringify(outcomes));`;

test('the plugins of cborkit combine with presets as those of their own packages do', () => {
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', program], { cwd: root });
  const [joined, own] = JSON.parse(output);
  expect(own['deterministic{} with dagCbor']).toMatch(/^162,/);
  expect(joined).toEqual(own);
});
