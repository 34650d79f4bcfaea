import { encode } from '@cborkit/core';
import { expect, test } from 'vitest';
import { describePage, hexOf, idle, transfer, type } from './page.js';

const selected = '[aria-selected=true]';
const rowValue = (page, which) => page.textContent(`#tree .row${which} .value`);

describePage('playground views', (open) => {
  test('bytes and tree highlight each other', async () => {
    const page = await open();
    await type(page, '{"a": [1000, "hi"], "b": 2}');
    await page.locator('#tree .value', { hasText: '[ ]' }).click();
    expect(await hexOf(page, selected)).toBe('821903e8626869');
    await page.click('#byte-9');
    expect(await rowValue(page, selected)).toBe('"hi"');
    expect(await page.textContent('#selection code')).toBe('$["a"][1]');
    await page.hover('#byte-5');
    expect(await rowValue(page, '.hovered')).toBe('1000');
    await page.locator('#tree .key', { hasText: '"b"' }).hover();
    expect(await hexOf(page, '.hovered')).toBe('6162');
  });

  test('embedded CBOR opens on request', async () => {
    const page = await open();
    await type(page, '[<<[7]>>]');
    const values = () => page.locator('#tree .value').allTextContents();
    expect(await values()).toEqual(['[ ]', "h'8107'"]);
    await page.getByLabel('Open CBOR in byte strings').check();
    await idle(page);
    expect(await values()).toEqual(['[ ]', '<< >>', '[ ]', '7']);
  });

  test.each([
    ['83 01 1c 02', 2, 'Not well-formed'],
    ['82 01 63 61', 4, 'Not well-formed'],
    ['a1 19 01', 1, 'Not well-formed'],
    ['a2 01 00 01 00', 3, 'Refused'],
    ['82 01 61 ff', 2, 'Refused'],
  ])('the error in %s is marked at byte %i', async (hex, offset, title) => {
    const page = await open();
    await type(page, hex);
    expect(await page.getAttribute('.byte.faulty', 'data-offset')).toBe(String(offset));
    expect(await page.locator('#status .error strong').allTextContents()).toEqual([title]);
    await page.getByRole('button', { name: `Show byte ${offset}` }).click();
    expect(await page.locator(`#tree .faulty${selected}`).count()).toBe(1);
  });

  test('both views work from the keyboard', async () => {
    const page = await open();
    await type(page, '[[1, 2], 3]');
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press('Tab', 'ArrowRight', 'ArrowRight', 'ArrowRight');
    expect(await rowValue(page, selected)).toBe('1');
    await press('Tab', 'Tab', 'ArrowLeft');
    expect(await hexOf(page, selected)).toBe('820102');
    await press('ArrowLeft', 'ArrowDown');
    expect(await page.locator('#tree .row').count()).toBe(3);
    expect(await hexOf(page, selected)).toBe('03');
    await press('Shift+Tab', 'Shift+Tab', 'ArrowLeft');
    expect(await rowValue(page, selected)).toBe('2');
  });

  test('follows the system theme unless told otherwise', async () => {
    const page = await open({ colorScheme: 'dark' });
    const brightness = () =>
      page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await brightness()).toBeLessThan(50);
    await page.selectOption('#theme', 'light');
    await page.reload();
    expect(await brightness()).toBeGreaterThan(200);
  });

  test.each([340, 800])('fits a screen %i pixels wide', async (width) => {
    const page = await open({ viewport: { width, height: 700 } });
    const overflowing = await page.$$eval('html, .panel > header, .scroller, .body', (parts) =>
      parts.filter((part) => part.scrollWidth > part.clientWidth).map((part) => part.outerHTML.slice(0, 80)),
    );
    expect(overflowing).toEqual([]);
  });

  test('a 5 MB file is read in a worker, only the rows in sight exist, and its end is in reach', async () => {
    const page = await open();
    const rows = Array.from({ length: 140_000 }, (_, id) => ({
      id,
      name: `sensor ${id}`,
      on: true,
      at: [1, 2],
    }));
    const buffer = Buffer.from(encode([...rows, 'the end']));
    expect(buffer.length).toBeGreaterThan(5e6);
    await page.setInputFiles('#file', { name: 'large.cbor', mimeType: 'application/cbor', buffer });
    await page.waitForSelector('#status :text("binary CBOR")');
    await idle(page);
    expect(page.workers()).toHaveLength(1);
    expect(await page.locator('main *').count()).toBeLessThan(2000);
    await page.$eval('#tree', (tree) => tree.scrollTo(0, tree.scrollHeight));
    await page.locator('#tree .value', { hasText: 'the end' }).click();
    expect(await hexOf(page, selected)).toBe('6774686520656e64');
    await page.keyboard.press('Home');
    await page.focus('#bytes');
    await page.keyboard.press('End');
    expect(await page.textContent('#selection code')).toBe('$[140000]');
    const [row, frame] = await Promise.all(
      [`#tree ${selected}`, '#tree'].map((it) => page.locator(it).boundingBox()),
    );
    expect(row.y + row.height).toBeCloseTo(frame.y + frame.height, -1);
  });

  test('a huge paste stays out of the text box', async () => {
    const page = await open();
    await transfer(page, 'paste', `5a00100000${'ab'.repeat(1 << 20)}`);
    expect(await page.inputValue('#text')).toBe('');
    expect(await page.textContent('#status')).toBe('Read as hex: 1,048,581 bytes of CBOR.');
  });
});
