import { basename } from 'node:path';
import { build } from 'esbuild';
import type { Browser } from 'playwright-core';
import { fromRoot, importFromRoot } from '../paths.js';
import type { Runtime, Worker } from './runtime.js';

// Every request is answered from memory, so nothing reaches a network.
const origin = 'https://bench.invalid';

/** The worker as a bundler would ship it to a browser, each library in a chunk of its own. */
async function bundleWorker(): Promise<Map<string, string>> {
  const { outputFiles } = await build({
    entryPoints: [fromRoot('apps/bench/dist/requests.js')],
    bundle: true,
    splitting: true,
    format: 'esm',
    outdir: 'browser',
    write: false,
    // The repository's settings would resolve the packages to their source.
    tsconfigRaw: {},
    logLevel: 'error',
  });
  return new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
}

export async function browserRuntime(): Promise<Runtime> {
  const scripts = await bundleWorker();
  const { launchChromium } = await importFromRoot('test/support/browser.js');
  const browser: Browser = await launchChromium();
  const start = async (): Promise<Worker> => {
    // A context has a renderer process of its own.
    const context = await browser.newContext();
    await context.route('**', (route) => {
      const script = scripts.get(basename(new URL(route.request().url()).pathname));
      return route.fulfill({ contentType: script ? 'text/javascript' : 'text/html', body: script ?? '' });
    });
    const page = await context.newPage();
    await page.goto(origin);
    return {
      ask: (request) =>
        page.evaluate(
          async ([url, line]) => (await import(url)).handle(JSON.parse(line)),
          [`${origin}/requests.js`, JSON.stringify(request)],
        ),
      close: () => context.close(),
    };
  };
  return { name: 'chromium', version: browser.version(), start, close: () => browser.close() };
}
