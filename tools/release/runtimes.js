// The installed tarballs pass the RFC vectors, and strings of every kind, on each runtime.
import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../../scripts/workspace.js';
import { launchChromium } from '../../test/support/browser.js';
import { rfcVectors } from '../../test/support/rfc-vectors.js';
import { runtimePath } from '../runtimes.js';
import { projectWithTarballs } from './artifacts.js';
import { run } from './commands.js';
import { show } from './consumer/show.js';

const flags = {
  node20: [],
  node24: [],
  node26: [],
  bun: ['--no-install'],
  deno: ['run', '--allow-read', '--no-remote'],
};
const loaders = {
  esm: "import * as kit from 'cborkit';",
  cjs: "import { createRequire } from 'node:module'; const kit = createRequire(import.meta.url)('cborkit');",
};

/** Expected values are worked out here, so that a runtime's fault cannot spoil both sides alike. */
function readVectors() {
  const folder = join(process.env.CBORKIT_DATA ?? join(root, '../shared/data'), 'rfc8949');
  const vectors = rfcVectors({
    list: (suffix) => readdirSync(folder).filter((name) => name.endsWith(suffix)),
    bytes: (name) => readFileSync(join(folder, name)),
  });
  assert.ok(vectors.length > 0, `no vectors in ${folder}`);
  return vectors.map(({ title, encoded, decoded, fail, roundtrip, encodeOptions }) => ({
    title,
    bytes: [...encoded],
    shown: show(decoded),
    fail,
    roundtrip,
    boxed: encodeOptions?.avoidInts,
  }));
}

/** Writes a program that hands its result, as JSON, to the function named `report`. */
function writeProgram(loader, report) {
  const project = projectWithTarballs();
  for (const name of ['cases.js', 'show.js']) {
    cpSync(new URL(`consumer/${name}`, import.meta.url), join(project, name));
  }
  const file = join(project, 'vectors.js');
  const call = `runCases(kit, ${JSON.stringify(readVectors())})`;
  writeFileSync(file, `${loader} import { runCases } from './cases.js'; ${report}(JSON.stringify(${call}));`);
  return file;
}

function judge(result) {
  const { vectors, strings, failures } = JSON.parse(result);
  assert.ok(!failures.length, `${failures.length} cases failed:\n${failures.slice(0, 20).join('\n')}`);
  return `${vectors} vectors, ${strings} strings`;
}

function inProcess(runtime, loader) {
  const file = writeProgram(loader, 'console.log');
  return judge(run(projectWithTarballs(), runtimePath(runtime), ...flags[runtime], file));
}

async function inChromium() {
  const entryPoints = [writeProgram(loaders.esm, 'globalThis.result = String')];
  const { outputFiles } = await build({ entryPoints, bundle: true, write: false });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    return judge(await page.evaluate(`${outputFiles[0].text}; globalThis.result`));
  } finally {
    await browser.close();
  }
}

export const runtimeChecks = () => [
  ...Object.keys(flags).flatMap((runtime) =>
    Object.entries(loaders).map(([format, loader]) => [
      `${runtime}, ${format}`,
      () => inProcess(runtime, loader),
    ]),
  ),
  ['chromium', inChromium],
];
