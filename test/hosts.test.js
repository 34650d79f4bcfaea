// Every entry point loads, works and still validates on hosts that have only ES2022, or have been tampered with.
// Jest's jsdom needs an installed package, so it is among the release checks.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createContext, runInContext, runInThisContext } from 'node:vm';
import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { missingSuite } from '#test/data';
import { hardenCommonJs } from '../scripts/harden-commonjs.js';
import { publicPackages, root } from '../scripts/workspace.js';
import { findQuickJs } from '../tools/runtimes.js';
import { assertSameBehaviour, specifiers } from './hosts/compare.js';
import * as hosts from './hosts/hosts.js';
import { scenarios } from './hosts/scenarios.js';

/** A script whose `run()` gives a transcript. Nothing is shaken out, so all that an import would run does run. */
async function bundleSource() {
  const loaders = specifiers.map((specifier) => `['${specifier}', () => require('${specifier}')]`);
  const contents = `
    import { transcribe } from './test/hosts/transcript.js';
    const loaders = new Map([${loaders}]);
    export const loadAll = () => loaders.forEach((load) => load());
    export const run = () => transcribe([...loaders.keys()], (specifier) => loaders.get(specifier)());`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    format: 'iife',
    globalName: 'kit',
    target: 'es2022',
    ignoreAnnotations: true,
    treeShaking: false,
    banner: { js: '"use strict";' },
    write: false,
  });
  return hardenCommonJs(outputFiles[0].text);
}

/** Every name that the source declares as optional: the options, hooks and fields that could be inherited. */
function optionalNames() {
  const sources = publicPackages()
    .filter(({ bin }) => !bin)
    .flatMap(({ folder }) =>
      readdirSync(join(root, folder, 'src'), { recursive: true })
        .filter((file) => file.endsWith('.ts'))
        .map((file) => readFileSync(join(root, folder, 'src', file), 'utf8')),
    );
  return [...new Set(sources.join().match(/\w+(?=\?[:(])/g))].filter((name) => !(name in {}));
}

const script = await bundleSource();
const reference = await runInThisContext(`(() => { ${script}; return kit.run(); })()`);

/** Each step is a function of hosts.js, with its argument if it has one, or source to run. */
function inContext(steps, options) {
  const context = createContext({}, options);
  for (const step of steps) {
    const [action, argument] = Array.isArray(step) ? step : [step];
    if (typeof action === 'string') runInContext(action, context);
    else runInContext(`(${action})`, context)({ TextDecoder, TextEncoder, URL }, argument);
  }
  return runInContext('kit.run()', context);
}

function describeHost(title, start, checked = specifiers) {
  describe(title, () => {
    let transcript;
    beforeAll(async () => {
      transcript = await start();
    });
    test.each(checked)('%s', (specifier) => assertSameBehaviour(specifier, transcript, reference));
  });
}

test('every entry point has a scenario', () => {
  expect(Object.keys(scenarios).sort()).toEqual(specifiers.toSorted());
});

const { onlyEs2022, carelessStandIns, refusingStandIns, wholeHost, frozen, polluted } = hosts;
const likely = [
  ['isAdmin', true],
  ['duplicateKeys', 'last'],
  ['invalidText', 'replace'],
  ['maxDepth', 1],
  ['strict', false],
];
const everyName = optionalNames().map((name) => [name, 'polluted']);
const indexes = Array.from({ length: 300 }, (_, index) => [index, 'polluted']);
const loaded = [wholeHost, script, 'kit.loadAll()'];

describeHost('on plain Node', () => reference);
describeHost('with only ES2022', () => inContext([onlyEs2022, script]));
describeHost(
  'with no eval',
  () => inContext([wholeHost, script], { codeGeneration: { strings: false } }),
  // It exists to generate code, and says so where it cannot.
  specifiers.filter((specifier) => specifier !== '@cborkit/schema/compile'),
);
describeHost('with careless stand-ins', () => inContext([carelessStandIns, script]));
describeHost('with stand-ins that refuse options', () => inContext([refusingStandIns, script]));
describeHost('under frozen built-ins', () => inContext([frozen, wholeHost, script]));
describeHost('under polluted options', () => inContext([wholeHost, [polluted, likely], script]));
describeHost('with every optional name polluted before loading', () =>
  inContext([wholeHost, [polluted, everyName], script]),
);
describeHost('with every optional name polluted after loading', () =>
  inContext([...loaded, [polluted, everyName]]),
);
describeHost('with polluted indexes', () => inContext([...loaded, [polluted, indexes]]));

test('the CommonJS builds load under a polluted prototype', () => {
  const program = `
    Object.prototype.isAdmin = true;
    const inherits = ${JSON.stringify(specifiers)}.filter((name) => Object.hasOwn(require(name), 'isAdmin'));
    console.log(inherits.length)`;
  expect(execFileSync(process.execPath, ['--eval', program], { cwd: root, encoding: 'utf8' })).toBe('0\n');
});

const quickJs = findQuickJs();
if (quickJs) {
  describeHost('in QuickJS', () => {
    mkdirSync(join(root, '.tmp'), { recursive: true });
    const file = join(root, '.tmp/quickjs-scenarios.js');
    writeFileSync(file, `${script}\nkit.run().then(print, (error) => print(error, error.stack));`);
    return execFileSync(quickJs, ['--script', file], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  });
} else {
  missingSuite('in QuickJS', 'run `node tools/install-runtime.js quickjs`, or set CBORKIT_QUICKJS');
}
