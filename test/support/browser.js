import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const names = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

export const noBrowser = 'no chromium on PATH, and CBORKIT_CHROMIUM does not name one';

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The browser that CBORKIT_CHROMIUM names, or else one on PATH; `undefined` if there is none. */
export function findChromium() {
  const { CBORKIT_CHROMIUM: setting, PATH = '' } = process.env;
  const candidates = names.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  return (setting ? [setting] : candidates).find(isProgram);
}

/** A headless Playwright browser with a fresh profile. The caller closes it. */
export async function launchChromium(executablePath = findChromium()) {
  if (!executablePath) throw new Error(noBrowser);
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath,
    // Without these, Chromium calls its vendor's hosts at every start.
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
}
