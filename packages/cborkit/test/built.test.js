// Node imports a build that has some of the packages copied into it. These run it, in a process of their own.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const cwd = fileURLToPath(new URL('..', import.meta.url));

function evaluate(program) {
  const source = `import * as cborkit from 'cborkit'; console.log(JSON.stringify(await (${program})));`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '--eval', source], { cwd }));
}

test("it has every export of the bundlers' build, and the very same classes", () => {
  const [file, missing, otherClasses] = evaluate(`import('./dist/index.js').then((plain) => [
    import.meta.resolve('cborkit'),
    Object.keys(plain).filter((name) => !(name in cborkit)),
    Object.keys(plain).filter((name) => /^[A-Z]/.test(name) && plain[name] !== cborkit[name]),
  ])`);
  expect(file).toMatch(/dist\/node\.js$/);
  expect([missing, otherClasses]).toEqual([[], []]);
});

test('its plugins combine with those of the scoped packages', () => {
  const found = evaluate(`import('@cborkit/json').then(({ cborToJson }) => {
    const codec = cborkit.createCodec({ extensions: [cborkit.textTags({ encodeBytesAs: 'base16' })] });
    return [cborToJson, cborkit.cborToJson].map((print) => print(codec.encode(Uint8Array.of(1)), { codec }));
  })`);
  expect(found).toEqual(['"01"', '"01"']);
});

test('cborkit/NAME is the scoped module, also for a second entry point', () => {
  const same = evaluate(`Promise.all(['schema', 'core/kit', 'preset-cose/crypto'].map(async (name) => {
    const [ours, scoped] = await Promise.all([import('cborkit/' + name), import('@cborkit/' + name)]);
    return Object.keys(scoped).every((key) => ours[key] === scoped[key]);
  }))`);
  expect(same).toEqual([true, true, true]);
});
