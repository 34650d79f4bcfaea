import { fileURLToPath } from 'node:url';

/** A path in the repository. `src` and `dist` are equally deep, so this holds in both. */
export const fromRoot = (path: string) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

export const dataRoot = process.env.CBORKIT_DATA ?? fromRoot('../shared/data');
