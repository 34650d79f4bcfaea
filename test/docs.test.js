// Runs every js and ts block of the manual as a module. A one-line expression may end in
// `// => expected` or `// throws ErrorName`, which becomes an assertion.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const root = fileURLToPath(new URL('..', import.meta.url));
const pages = execFileSync('git', ['ls-files', '-co', '--exclude-standard', '*.md'], { cwd: root })
  .toString()
  .split('\n')
  .filter((page) => page && !page.endsWith('CHANGELOG.md'));

const withAssertions = (code) =>
  code
    .replace(/^(\s*)(.+); +\/\/ => (.+)$/gm, '$1__expect($2).toEqual($3);')
    .replace(
      /^(\s*)(.+); +\/\/ throws (\w+).*$/gm,
      "$1await __expect(async () => { $2; }).rejects.toHaveProperty('name', '$3');",
    );

const proseOf = (url) => readFileSync(url, 'utf8').replace(/^```.*?^```/gms, '');
const anchorOf = (heading) =>
  `#${heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-')}`;

function leadsSomewhere(url) {
  if (url.hash && !url.pathname.endsWith('.md')) url.pathname += '/README.md';
  if (!existsSync(url)) return false;
  return (
    !url.hash ||
    proseOf(url)
      .match(/(?<=^#+ ).+/gm)
      .map(anchorOf)
      .includes(url.hash)
  );
}

test('links lead to pages and headings that exist, and tables are not padded', () => {
  const faults = pages.flatMap((page) => {
    const url = new URL(`../${page}`, import.meta.url);
    const links = proseOf(url).match(/(?<=\]\()(?!https?:)[^)\s]+(?=\))/g) ?? [];
    const padded = proseOf(url).match(/^\|.*( {3}\||-{4}).*/gm) ?? [];
    return [...links.filter((link) => !leadsSomewhere(new URL(link, url))), ...padded].map(
      (fault) => `${page}: ${fault}`,
    );
  });
  expect(faults).toEqual([]);
});

mkdirSync(`${root}.tmp/docs`, { recursive: true });
for (const page of pages) {
  const text = readFileSync(root + page, 'utf8');
  for (const { 1: code, index } of text.matchAll(/^```[jt]s\n(.*?)^```/gms)) {
    const line = text.slice(0, index).split('\n').length;
    test(`${page}:${line}`, async () => {
      const source = withAssertions(code);
      expect(source, 'a result comment that is not checked').not.toMatch(/\/\/ (=>|throws)/);
      const file = `${root}.tmp/docs/${page.replace(/\W/g, '-')}-${line}.ts`;
      writeFileSync(file, `import { expect as __expect } from 'vitest';\n${source}`);
      await import(/* @vite-ignore */ file);
    });
  }
}
