import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, test } from 'vitest';

const dataRoot = process.env.CBORKIT_DATA ?? fileURLToPath(new URL('../../../shared/data', import.meta.url));

/** Declares a suite that cannot run: skipped with a message, or failed under CI. */
export function missingSuite(title, reason) {
  if (process.env.CBORKIT_REQUIRE_ALL) {
    test(title, () => {
      throw new Error(reason);
    });
    return;
  }
  process.stderr.write(`SKIPPED ${title}: ${reason}\n`);
  test.skip(`${title} (${reason})`, () => {});
}

/** A suite over one folder of the outside test data. */
export function describeData(folder, title, body) {
  const directory = join(dataRoot, folder);
  if (!existsSync(directory)) return missingSuite(title, `no test data in ${directory}`);
  const path = (...names) => join(directory, ...names);
  describe(title, () =>
    body({
      path,
      list: (suffix = '') =>
        readdirSync(directory, { recursive: true })
          .filter((name) => name.endsWith(suffix))
          .sort(),
      bytes: (name) => new Uint8Array(readFileSync(path(name))),
      text: (name) => readFileSync(path(name), 'utf8'),
    }),
  );
}
