// Bundles the built packages as a user would.
import { describe, expect, test } from 'vitest';
import { bundle, programs, sizeOf } from '../apps/bench/src/bundles.ts';
import budgets from './size-budgets.json';

describe('minified and gzipped size', () => {
  test('every measured program has a budget', () => {
    expect(Object.keys(budgets)).toEqual(Object.keys(programs));
  });

  test.each(Object.entries(budgets))('%s is at most %i bytes', async (name, budget) => {
    expect(await sizeOf(programs[name])).toBeLessThanOrEqual(budget);
  });
});

const namesIn = async (program) => {
  const { code } = await bundle(program, { minify: false });
  return [...code.matchAll(/^(?:var|function|class) (\w+)/gm)].map((match) => match[1]);
};

describe('what is not used is not bundled', () => {
  const plugins = {
    'text-tags': 'textTags',
    'strict-float': 'strictFloat',
    'simple-values': 'simpleValues',
    deterministic: 'deterministic',
    tags: 'standardTags',
    json: 'jsonToCbor',
    schema: 'bind',
    raw: 'rawAt',
    stream: 'decodeStream',
    diagnostic: 'diagnose',
  };
  const importAll = Object.entries(plugins)
    .map(([folder, name]) => `import { ${name} } from '@cborkit/${folder}';`)
    .join('');
  const using = (names) => `import { createCodec } from '@cborkit/core'; ${importAll} export { ${names} };`;

  test('plugins that are imported but never called', async () => {
    expect((await bundle(using('createCodec'))).packages).toEqual(['core']);
  });

  test.each(['text-tags', 'strict-float', 'simple-values', 'deterministic'])(
    'any plugin beside %s',
    async (folder) => {
      const { packages } = await bundle(using(`createCodec, ${plugins[folder]}`));
      expect(packages).toEqual(['core', folder].sort());
    },
  );

  test('the plugins that cborkit re-exports', async () => {
    expect((await bundle("export { createCodec } from 'cborkit';")).packages).toEqual(['core']);
  });

  test('the standard tags beside the one in use', async () => {
    const others = ['bignums', 'typedArrays', 'sets', 'uuids', 'Uuid', 'Decimal'];
    expect(await namesIn("export { standardTags } from '@cborkit/tags';")).toEqual(
      expect.arrayContaining(others),
    );
    const names = await namesIn("export { dates } from '@cborkit/tags';");
    expect(names.filter((name) => others.includes(name))).toEqual([]);
  });

  test('the reader beside kindOf', async () => {
    expect(await namesIn("export { rawAt } from '@cborkit/raw';")).toContain('Reader');
    expect(await namesIn("export { kindOf } from '@cborkit/raw';")).not.toContain('Reader');
  });

  const halves = { reading: ['Reader', 'readValue'], writing: ['Writer', 'writeValue'] };
  test.each([
    ['decode', ['reading']],
    ['decodeFirst', ['reading']],
    ['createDecoder', ['reading']],
    ['encode', ['writing']],
    ['createEncoder', ['writing']],
    ['createCodec', ['reading', 'writing']],
  ])('anything of the core but what %s needs: %j', async (entry, needed) => {
    const names = await namesIn(`export { ${entry} } from '@cborkit/core';`);
    const found = Object.values(halves)
      .flat()
      .filter((name) => names.includes(name));
    expect(found).toEqual(needed.flatMap((half) => halves[half]));
  });
});
