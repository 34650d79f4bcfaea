// What a user's bundler makes of the built packages. The benchmark reports these, and the tests bound them.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { fromRoot } from './paths.js';

export interface Bundle {
  code: string;
  /** The folders under `packages` that contribute code. */
  packages: string[];
}

export async function bundle(program: string, { minify = true, isFull = false } = {}): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    stdin: { contents: program, resolveDir: fromRoot('apps/bench') },
    absWorkingDir: fromRoot(''),
    bundle: true,
    format: 'esm',
    minify,
    conditions: isFull ? ['module', 'cborkit-full'] : undefined,
    write: false,
    metafile: true,
    // The repository's settings would resolve the packages to their source.
    tsconfigRaw: {},
    logLevel: 'silent',
  });
  const packages = Object.entries(Object.values(metafile.outputs)[0].inputs)
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => path.match(/^packages\/([^/]+)/)?.[1] ?? []);
  return { code: outputFiles[0].text, packages: [...new Set(packages)].sort() };
}

export interface Program {
  source: string;
  /** A program whose size is taken off, to leave what `source` adds to it. */
  base?: string;
  /** Whether to take the core's full build, and not the compact one that browsers get. */
  isFull?: boolean;
}

const core = "export { createCodec, decode, encode } from '@cborkit/core';";
const besideCore = (names: string, folder: string): Program => ({
  source: `${core} export { ${names} } from '@cborkit/${folder}';`,
  base: core,
});

export const programs: Record<string, Program> = {
  core: { source: core },
  'core, decoding alone': { source: "export { decode } from '@cborkit/core';" },
  'core, createDecoder': { source: "export { createDecoder } from '@cborkit/core';" },
  'core, encode and decode': { source: "export { decode, encode } from '@cborkit/core';" },
  'core, every export': { source: "export * from '@cborkit/core';" },
  '+ text-tags': besideCore('textTags', 'text-tags'),
  '+ strict-float': besideCore('strictFloat', 'strict-float'),
  '+ simple-values': besideCore('simpleValues', 'simple-values'),
  '+ deterministic': besideCore('deterministic', 'deterministic'),
  '+ standard tags': besideCore('standardTags', 'tags'),
  '+ json': besideCore('cborToJson, jsonToCbor', 'json'),
  '+ schema, a small struct': besideCore('array, bind, bytes, float32, struct, text', 'schema'),
  '+ stream': besideCore('decodeSequence, decodeStream', 'stream'),
};

/** These are reported too. Their own packages' tests hold them to a size. */
export const otherPrograms: Record<string, Program> = {
  'core, full build': { source: core, isFull: true },
  'decoding alone, full build': { source: "export { decode } from '@cborkit/core';", isFull: true },
  'kindOf alone': { source: "export { kindOf } from '@cborkit/raw';" },
  '+ cddl, with its parser': besideCore('parseCddl', 'cddl'),
  '+ useToJSON': besideCore('useToJSON', 'mapping'),
  '+ instancesAsMaps': besideCore('instancesAsMaps', 'mapping'),
  '+ replacer': besideCore('replacer', 'mapping'),
  '+ reviver': besideCore('reviver', 'mapping'),
  '+ renameKeys': besideCore('renameKeys', 'mapping'),
  '+ mapsAsPairs': besideCore('mapsAsPairs', 'mapping'),
  '+ sharedValues': besideCore('sharedValues', 'references'),
  '+ stringRefs': besideCore('stringRefs', 'references'),
  '+ jit': besideCore('jit', 'jit'),
  '+ records': besideCore('records', 'records'),
};

export const peerPrograms: Record<string, Program> = {
  cborg: { source: "export { decode, encode } from 'cborg';" },
  'cbor-x': { source: "export { decode, encode } from 'cbor-x';" },
  cbor2: { source: "export { decode, encode } from 'cbor2';" },
};

const gzipped = async (source: string, isFull?: boolean) =>
  gzipSync((await bundle(source, { isFull })).code, { level: 9 }).length;

/** Bytes, minified and gzipped. */
export const sizeOf = async ({ source, base, isFull }: Program): Promise<number> =>
  (await gzipped(source, isFull)) - (base ? await gzipped(base) : 0);
