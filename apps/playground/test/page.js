import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { preview } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished } from 'vitest';
import { findChromium, launchChromium, noBrowser } from '#test/browser';
import { missingSuite } from '#test/data';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Waits until the worker has answered all that was asked. */
export const idle = (page) => page.waitForSelector('main[aria-busy=false]');

export async function type(page, text) {
  await page.fill('#text', text);
  await idle(page);
}

/** Sends a file by drop, or text by paste, as the browser would. */
export async function transfer(page, kind, content) {
  await page.evaluate(
    ([kind, content]) => {
      const data = new DataTransfer();
      if (kind === 'paste') data.setData('text/plain', content);
      else data.items.add(new File([Uint8Array.from(content)], 'dropped'));
      const init = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
      const event = kind === 'paste' ? new ClipboardEvent(kind, init) : new DragEvent(kind, init);
      document.querySelector('#text').dispatchEvent(event);
    },
    [kind, kind === 'paste' ? content : [...content]],
  );
  await idle(page);
}

export const hexOf = async (page, which = '') =>
  (await page.locator(`.byte${which}`).allTextContents()).join('');

/**
 * A suite over the built page, served as `npm start` serves it. `open` gives a page, and fails
 * the test if that page logs an error, breaks its policy or asks for anything but its own files.
 */
export function describePage(title, body) {
  if (!findChromium()) return missingSuite(title, noBrowser);
  if (!existsSync(`${root}dist/index.html`)) return missingSuite(title, 'the playground is not built');
  describe(title, () => {
    let server;
    let browser;
    beforeAll(async () => {
      server = await preview({ root, logLevel: 'error', preview: { host: '127.0.0.1', port: 0 } });
      browser = await launchChromium();
    });
    afterAll(async () => {
      await browser?.close();
      await server?.close();
    });

    body(async ({ fragment = '', expectsErrors = false, ...options } = {}) => {
      const [home] = server.resolvedUrls.local;
      const page = await browser.newPage({
        viewport: { width: 1280, height: 800 },
        permissions: ['clipboard-read', 'clipboard-write'],
        ...options,
      });
      const troubles = [];
      page.on('pageerror', (error) => troubles.push(error.message));
      page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()));
      page.on('request', (request) => {
        const path = request.url().replace(home, '');
        if (!/^(|icon\.svg|assets\/[\w.-]+)$/.test(path)) troubles.push(`requested ${path}`);
      });
      onTestFinished(async () => {
        await page.close();
        if (!expectsErrors) expect(troubles).toEqual([]);
      });
      await page.goto(home + fragment);
      await idle(page);
      return page;
    });
  });
}
