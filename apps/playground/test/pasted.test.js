import { explain } from '@cborkit/diagnostic';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';
import { Inspector } from '../src/worker/inspect.ts';
import { readSource } from '../src/worker/source.ts';
import { describePage, hexOf, type } from './page.js';

test.each([
  ['<Buffer a1 01 26>', 'a10126', ['dump']],
  ["b'\\xa1\\x01&'", 'a10126', ['dump']],
  ['00000000: a101 26  ..&', 'a10126', ['dump']],
  ['0000000 18 01\n0000002', '1801', ['dump']],
  [explain(fromHex('a10126')), 'a10126', ['dump']],
  ['[161, 1, 38]', '8318a1011826', ['json', 'dump']],
  ['[1, 2, 3]', '83010203', ['json']],
])('%j is read as %s', (text, hex, formats) => {
  const reading = readSource(text, 'auto');
  expect([toHex(reading.bytes), reading.formats]).toEqual([hex, formats]);
});

test('a dump that was cut short is an error, and a list being typed is unfinished notation', () => {
  expect(thrown(() => readSource('<Buffer a1 ... 2 more bytes>', 'auto')).code).toBe('cut-dump');
  expect(thrown(() => readSource('[1, 2', 'auto')).code).toBe('truncated');
});

test('decoded bytes are shown as hex, and a cycle is shown once', () => {
  const value = { id: Uint8Array.of(0xca, 0xfe), key: new Uint8Array(17) };
  value.self = value;
  expect(new Inspector(1000).show(value)).toBe(
    `{\n  id: Uint8Array(2) h'cafe',\n  key: Uint8Array(17) h'\n    ${'00'.repeat(16)}\n    00\n  ',\n  self: [Circular],\n}`,
  );
});

describePage('playground copies', (open) => {
  test("the input's own bytes, in forms that it reads back", async () => {
    const page = await open();
    const copies = [];
    for (const name of ['hex', 'base64', 'annotated hex']) {
      await type(page, '[_ 1_0]');
      await page.getByRole('button', { name, exact: true }).click();
      await page.waitForSelector(`#toast:text("as ${name}.")`);
      copies.push(await page.evaluate(() => navigator.clipboard.readText()));
      await type(page, copies.at(-1));
      expect(await hexOf(page)).toBe('9f1801ff');
    }
    expect(copies).toEqual(['9f1801ff', 'nxgB/w==', explain(fromHex('9f1801ff'))]);
  });
});
