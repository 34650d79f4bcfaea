import { fileURLToPath, pathToFileURL } from 'node:url';

/** A path in the repository. `src` and `dist` are equally deep, so this holds in both. */
export const fromRoot = (path: string) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

/** Loads one of the repository's plain scripts, which stay outside this build. */
export const importFromRoot = (path: string) => import(pathToFileURL(fromRoot(path)).href);

export const dataRoot = process.env.CBORKIT_DATA ?? fromRoot('../shared/data');
