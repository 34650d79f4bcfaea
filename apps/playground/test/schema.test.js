import { expect, test } from 'vitest';
import { describePage, hexOf, idle, type } from './page.js';

const cddl = 'path = [+ point]\npoint = [x: int, y: int]';

async function giveSchema(page, text) {
  await page.fill('#cddl', text);
  await idle(page);
}

describePage('playground schema', (open) => {
  test('marks the item that fails in bytes and tree, and shows the types', async () => {
    const page = await open();
    await giveSchema(page, cddl);
    await type(page, '[[1, 2]], [[1, "no"]]');
    expect(await page.textContent('#status .error')).toMatch(
      /Rule point, line 2: .* offset 7 in \$\[0\]\[1\]/,
    );
    expect(await hexOf(page, '.mismatched')).toBe('626e6f');
    expect(await page.textContent('#tree .faulty .value')).toBe('"no"');
    expect(await page.textContent('#code')).toContain('export type Point = { x:');
    await type(page, '[[1, 2]]');
    expect(await page.textContent('#status .good')).toContain('matches path');
    expect(await page.locator('.faulty, .mismatched').count()).toBe(0);
    await page.getByLabel('Diagnostic', { exact: true }).check();
    await idle(page);
    expect(await page.textContent('#result')).toContain('/ y / 2');
    await giveSchema(page, '');
    expect(await page.textContent('#code')).toContain('createCodec');
  });

  test('points at a fault in the schema', async () => {
    const page = await open();
    await giveSchema(page, 'a = [\n  unit]');
    expect(await page.textContent('#status .error')).toContain('did you mean uint');
    await page.getByRole('button', { name: 'Show in the schema' }).click();
    expect(await page.$eval('#cddl', (box) => box.selectionStart)).toBe(8);
  });

  test('takes a schema from a file, and a link brings it back with its rule', async () => {
    const page = await open();
    await type(page, '[1, 2]');
    await page.setInputFiles('#file', {
      name: 'path.cddl',
      mimeType: 'text/plain',
      buffer: Buffer.from(cddl),
    });
    await page.selectOption('#rule', 'point');
    await page.click('#share');
    await page.waitForSelector('#toast:text("Link copied")');
    const other = await open({ fragment: new URL(page.url()).hash });
    expect([await other.inputValue('#cddl'), await other.inputValue('#rule')]).toEqual([cddl, 'point']);
    expect(await other.textContent('#status .good')).toContain('matches point');
  });
});
