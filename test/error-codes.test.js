import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const root = new URL('../', import.meta.url);
const read = (path) => readFileSync(new URL(path, root), 'utf8');
const raised = /(?:fail\(\s*\w+Error,\s*|failConfig\(\s*|code: )'([a-z0-9-]+)'/g;

test.each(readdirSync(new URL('packages', root)))('every error code of %s is documented', (name) => {
  const files = readdirSync(new URL(`packages/${name}/src`, root), { recursive: true });
  const source = files
    .filter((file) => file.endsWith('.ts'))
    .map((file) => read(`packages/${name}/src/${file}`));
  const manual = read('docs/reference.md') + read(`packages/${name}/README.md`);
  const codes = [...source.join('').matchAll(raised)].map((match) => match[1]);
  expect(codes.filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});
