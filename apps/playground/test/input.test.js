import { expect, test } from 'vitest';
import { describePage, hexOf, idle, transfer, type } from './page.js';

describePage('playground input', (open) => {
  test('reads typed hex, base64, JSON and diagnostic notation', async () => {
    const page = await open();
    for (const [text, format] of [
      ['0xA1 0x61 0x61\n0xF5', 'hex'],
      ['oWFh9Q==', 'base64'],
      ['{"a": true}', 'JSON'],
      ['{"a": /yes/ true}', 'diagnostic notation'],
    ]) {
      await type(page, text);
      expect(await page.textContent('#status')).toBe(`Read as ${format}: 4 bytes of CBOR.`);
      expect(await hexOf(page)).toBe('a16161f5');
      expect(await page.textContent('#result')).toBe('{ a: true }\n');
    }
  });

  test('reads dropped files, binary or UTF-16', async () => {
    const page = await open();
    const utf16 = (text) => Buffer.from(`\ufeff${text}\r\n`, 'utf16le');
    for (const file of [Buffer.from('a16161f5', 'hex'), utf16('A1 61 61 F5'), utf16('{"a": true}')]) {
      await transfer(page, 'drop', file);
      expect(await hexOf(page)).toBe('a16161f5');
      await page.click('#clear');
      await idle(page);
      expect(await hexOf(page)).toBe('');
    }
  });

  test('says when input is ambiguous, and offers the other reading', async () => {
    const page = await open();
    await type(page, '10');
    expect(await page.textContent('#status')).toContain('ambiguous');
    expect(await hexOf(page)).toBe('10');
    await page.getByRole('button', { name: 'Read as JSON' }).click();
    await idle(page);
    expect(await hexOf(page)).toBe('0a');
  });

  test('points at an error in the text', async () => {
    const page = await open();
    await type(page, '[1,\n "😀", ?]');
    expect(await page.textContent('#status')).toContain('line 2, column 7');
    await page.getByRole('button', { name: 'Show in the input' }).click();
    expect(await page.$eval('#text', (box) => box.value.slice(box.selectionStart, box.selectionEnd))).toBe(
      '?',
    );
  });

  test('every example shows what it is named for', async () => {
    const page = await open();
    const names = (await page.locator('#example option').allTextContents()).slice(1);
    const faulty = [];
    for (const name of names) {
      await page.selectOption('#example', name);
      await idle(page);
      if (!(await page.locator('#status .good').count())) faulty.push(name);
    }
    expect(names.length).toBeGreaterThan(5);
    expect(faulty).toEqual(['Duplicate key', 'Cut-off message']);
  });

  test('a link brings back the input, the codec and the view', async () => {
    const page = await open();
    await page.getByLabel('Strict float setting').selectOption('64');
    await page.getByLabel('Encoded again').check();
    await page.getByLabel('Open CBOR in byte strings').check();
    for (const give of [
      () => type(page, '["ü&#", 1.5, <<1>>]'),
      () => transfer(page, 'drop', [0xf9, 0x3e, 0]),
    ]) {
      await give();
      await page.evaluate(() => navigator.clipboard.writeText(''));
      await page.click('#share');
      const copied = () => page.evaluate(() => navigator.clipboard.readText());
      await expect.poll(copied).toContain('#');
      const other = await open({ fragment: new URL(await copied()).hash });
      for (const part of ['#result', '#code', '#tree']) {
        expect(await other.textContent(part)).toBe(await page.textContent(part));
      }
      expect(await other.inputValue('#text')).toBe(await page.inputValue('#text'));
      await page.bringToFront();
    }
  });

  test('a link cut short is reported, and input too large for one is too', async () => {
    const page = await open({ fragment: '#size=8&text=MDEw' });
    expect(await page.textContent('#toast')).toContain('cut short');
    await transfer(page, 'paste', `"${'a'.repeat(200_000)}"`);
    await page.click('#share');
    await expect.poll(() => page.textContent('#toast')).toContain('at most');
  });

  test("users' text stays text", async () => {
    const page = await open();
    const markup = '<img src=x onerror=alert(1)><b>';
    await type(page, JSON.stringify({ [markup]: `${markup}\u202e` }));
    await page.click('#byte-40');
    for (const part of ['#tree', '#result', '#selection']) {
      expect(await page.textContent(part)).toContain(markup);
      expect(await page.textContent(part)).not.toContain('\u202e');
    }
    await type(page, `{"${markup}": 1, "${markup}": 2}`);
    expect(await page.textContent('#status')).toContain(markup);
    expect(await page.locator('main img, main b').count()).toBe(0);
  });

  test('the policy forbids eval and connections, and is in the page as well as the headers', async () => {
    const page = await open({ expectsErrors: true });
    const policy = await page.getAttribute('meta[http-equiv=Content-Security-Policy]', 'content');
    expect(policy).not.toContain('unsafe');
    expect((await page.reload()).headers()['content-security-policy']).toBe(policy);
    const blocked = (action) =>
      page.evaluate(
        (action) =>
          new Promise((resolve) => {
            addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective));
            if (action === 'eval') setTimeout('0');
            else
              fetch('icon.svg').then(
                () => resolve('fetched'),
                () => {},
              );
          }),
        action,
      );
    expect(await blocked('eval')).toBe('script-src');
    expect(await blocked('fetch')).toBe('connect-src');
  });
});
