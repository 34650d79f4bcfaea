import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '#test/bytes';
import { entries } from '../src/catalogue.ts';
import { codecCode } from '../src/codec-code.ts';
import { codecFor } from '../src/worker/codec.ts';
import { describePage, idle, type } from './page.js';

const scratch = fileURLToPath(new URL('../../../.tmp/playground/', import.meta.url));

async function run(code, name) {
  mkdirSync(scratch, { recursive: true });
  writeFileSync(`${scratch}${name}.js`, `${code}export { codec };`);
  return (await import(/* @vite-ignore */ `${scratch}${name}.js`)).codec;
}

const probes = [
  'c100',
  'd54101',
  '4101',
  'f7',
  'f0',
  'f97e00',
  'f93e00',
  'fa3f800001',
  'fb3ff199999999999a',
  'a22000181800',
  'a21818002000',
  'd18440a0f640',
  'd81c00',
  'd9010000',
  'a0',
  'a10000',
  'd81b82654572726f726178',
  'd8236161',
  'd81e820102',
  'd834447f000001',
];
const behaviour = (codec) =>
  probes.map((hex) => {
    try {
      const value = codec.decode(fromHex(hex));
      return [value, toHex(codec.encode(value))];
    } catch (error) {
      return error.code;
    }
  });

test.each(entries.flatMap(([name, { variants = [{ id: '' }] }]) => variants.map(({ id }) => [name, id])))(
  'the code shown for %s %s makes the codec that the page uses',
  async (name, id) => {
    const shown = behaviour(await run(codecCode({ [name]: id }), name + id));
    expect(shown).toEqual(behaviour(codecFor({ [name]: id })));
    expect(shown).not.toEqual(behaviour(codecFor({})));
  },
);

describePage('playground codec', (open) => {
  const flip = async (page, name) => {
    await page.getByLabel(name, { exact: true }).click();
    await idle(page);
    return page.textContent('#result');
  };

  test('the result follows the switches', async () => {
    const page = await open();
    await type(page, '1(0)');
    expect(await page.textContent('#result')).toBe('Date("1970-01-01T00:00:00.000Z")\n');
    expect(await flip(page, 'Standard tags')).toBe('Tagged { tag: 1, value: 0 }\n');
    expect(await flip(page, 'DAG-CBOR')).toContain('UnacceptableItemError');
    expect(await page.locator('.byte.faulty').count()).toBe(1);
    expect(await flip(page, 'Kubernetes')).toContain('ConfigError');
    await flip(page, 'DAG-CBOR');
    await type(page, '{"b": [2, 3], "a": 1}');
    expect(await flip(page, 'Encoded again')).toContain('d9 d9 f7 a2 41 61 01 41 62 82 02 03');
    expect(await page.locator('.byte.faulty').count()).toBe(0);
    expect(JSON.parse(await flip(page, 'JSON'))).toEqual({ a: 1, b: [2, 3] });
  });

  test('every preset and extension works beside the default ticks', async () => {
    const page = await open();
    await type(page, '{"a": [1]}');
    for (const [, { label }] of entries.slice(1)) {
      expect(await flip(page, label), label).toMatch(/^({ a: \[1\] }|Pairs \[\["a", \[1\]\]\])\n$/);
      await flip(page, label);
    }
  });

  test('references are resolved, and a cycle is shown', async () => {
    const page = await open();
    await type(page, '28([29(0), 27(["TypeError", "no"])])');
    await flip(page, 'Errors');
    expect(await flip(page, 'Shared values')).toMatch(/\[Circular\],\s+TypeError\("TypeError: no"\)/);
    expect(await flip(page, 'JSON')).toContain('the value contains itself');
  });

  test('the copied code runs', async () => {
    const page = await open();
    await page.getByLabel('Text tags setting').selectOption('base16');
    await page.click('#copy-code');
    await page.waitForSelector('#toast:text("copied")');
    const codec = await run(await page.evaluate(() => navigator.clipboard.readText()), 'copied');
    expect(toHex(codec.encode([new Date(0), Uint8Array.of(1)]))).toBe('82c100d74101');
  });

  test('a long result is cut on the page, and whole when saved', async () => {
    const page = await open();
    await type(page, JSON.stringify(Array(9000).fill(1)));
    expect(await flip(page, 'Encoded again')).toContain('Save gives the whole result');
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
    expect(toHex(readFileSync(await download.path()))).toBe(`992328${'01'.repeat(9000)}`);
  });
});
