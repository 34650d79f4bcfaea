import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Extensions } from '@cborkit/core';
import { Failure } from './failure.js';

/** Loads `MODULE` or `MODULE#EXPORT`: an extension, an array of them, or a function that returns either. */
export async function loadExtension(given: string): Promise<Extensions> {
  const [, module, name] = (!existsSync(given) && /^(.+)#([\w$]+)$/.exec(given)) || [given, given];
  try {
    const exported = choose(await import(await locate(module)), module, name);
    const extensions = await (typeof exported === 'function' ? exported() : exported);
    if (![extensions].flat(Infinity).every((extension) => typeof extension?.name === 'string')) {
      throw new Error('it gives no extension, which is an object with a name');
    }
    return extensions;
  } catch (error) {
    const [reason] = `${(error as Error)?.message ?? error}`.split('\n');
    throw new Failure('usage', `cannot load the extension ${given}: ${reason}`);
  }
}

/** Files and packages are looked for from the working directory, not from where this program is. */
async function locate(module: string): Promise<string> {
  if (statSync(module, { throwIfNoEntry: false })?.isFile()) return pathToFileURL(module).href;
  const { resolve } = await import('import-meta-resolve');
  return resolve(module, pathToFileURL(join(process.cwd(), '/')).href);
}

function choose(namespace: Record<string, unknown>, module: string, name?: string): unknown {
  // The exports of a CommonJS module arrive as one default export.
  const inner = Object(namespace.default);
  const isBag = typeof namespace.default === 'object' && !Array.isArray(inner) && !('name' in inner);
  const exports: Record<string, unknown> = isBag ? inner : namespace;
  const names = Object.keys(exports);
  const chosen = name ?? (names.length === 1 ? names[0] : 'default');
  if (names.includes(chosen)) return exports[chosen];
  if (!names.length) throw new Error('it exports nothing');
  throw new Error(`name one of its exports (${names.join(', ')}), as in ${module}#${names.at(-1)}`);
}
