// Follows docs/extensions.md as an outside author would: the example is built in a folder of its
// own, against the packed core and testkit, and then installed by a user. Needs the packages built.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';

const root = fileURLToPath(new URL('..', import.meta.url));
// npm passes its settings to scripts, and they would lead a nested npm back to this checkout.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name)));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const install = (cwd, ...packages) =>
  run(cwd, 'npm', 'install', '--offline', '--ignore-scripts', '--no-audit', '--no-save', ...packages);

let outside;
let example;
let core;

function pack(folder) {
  const output = run(folder, 'npm', 'pack', '--silent', '--pack-destination', outside);
  return join(outside, output.trim().split('\n').at(-1));
}

beforeAll(() => {
  outside = mkdtempSync(join(tmpdir(), 'cborkit-example-'));
  example = join(outside, 'geo');
  cpSync(join(root, 'examples/geo'), example, { recursive: true });
  core = pack(join(root, 'packages/core'));
  install(example, core, pack(join(root, 'packages/testkit')), join(root, 'node_modules/typescript'));
  run(example, 'npm', 'run', 'build');
});

afterAll(() => rmSync(outside, { recursive: true, force: true }));

const runTests = () => run(example, 'node', '--test', '--test-reporter=tap');

test('its tests pass under node:test', () => {
  expect(runTests()).toMatch(/^# pass 12\n# fail 0$/m);
});

test('its tests fail once it takes content on trust', () => {
  const file = join(example, 'dist/positions.js');
  const built = readFileSync(file, 'utf8');
  writeFileSync(file, built.replace('checked(content)', 'content'));
  try {
    expect(runTests).toThrow(
      expect.objectContaining({ stdout: expect.stringMatching(/not ok .* wrong content/) }),
    );
  } finally {
    writeFileSync(file, built);
  }
});

test('a user installs it beside one copy of the core', () => {
  const user = join(outside, 'user');
  mkdirSync(user);
  writeFileSync(join(user, 'package.json'), '{ "type": "module" }');
  install(user, core, pack(example));
  writeFileSync(
    join(user, 'main.js'),
    `import { createCodec } from '@cborkit/core';
     import { Position, tracking } from 'cborkit-geo-example';
     const codec = createCodec({ extensions: [tracking()] });
     const back = codec.decode(codec.encode(new Position(48.8583701, 2.2944813)));
     console.log(JSON.stringify([back instanceof Position, back]));`,
  );
  expect(JSON.parse(run(user, 'node', 'main.js'))).toEqual([
    true,
    { latitude: 48.85837, longitude: 2.29448 },
  ]);
  expect(existsSync(join(user, 'node_modules/cborkit-geo-example/node_modules'))).toBe(false);
});

test('the guide lists every hook of the core', () => {
  const guide = readFileSync(join(root, 'docs/extensions.md'), 'utf8');
  const source = readFileSync(join(root, 'packages/core/src/extension.ts'), 'utf8');
  const [, reading, writing] = source.split(/interface (?:Read|Write)Hooks/);
  for (const [side, hooks] of Object.entries({ read: reading, write: writing })) {
    const names = hooks.match(/\w+(?=\?\()/g);
    expect(names.filter((name) => !guide.match(`\`${name}\` +\\| (${side}|both) `))).toEqual([]);
  }
});
