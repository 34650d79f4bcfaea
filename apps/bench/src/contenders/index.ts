import { bridge } from './bridge.js';
import { cddl } from './cddl.js';
import { codecs } from './codecs.js';
import type { Contender } from './contender.js';
import { dagCbor, deterministic, plugins, variants } from './extensions.js';
import { mixed } from './mixed.js';
import { raw } from './raw.js';
import { schema } from './schema.js';
import { stream } from './stream.js';

/** What the cliff suite disturbs. */
export const cliffSubjects: Record<string, Contender> = {
  core: codecs.cborkit,
  deterministic: deterministic.cborkit,
  schema: schema.schema,
  json: bridge.cborkit,
  jit: variants.jit,
};

/** For each suite, the contenders that it has beside the general codecs. */
const bySuite: Record<string, Record<string, Contender>> = {
  cliff: cliffSubjects,
  mixed,
  plugins,
  schema,
  bridge,
  deterministic,
  'dag-cbor': dagCbor,
  stream,
  raw,
  cddl,
  jit: variants,
  counting: variants,
};

export const findContender = (suite: string, library: string): Contender =>
  bySuite[suite]?.[library] ?? codecs[library];

const ownNames = new Set([plugins, schema, stream, raw, cddl].flatMap(Object.keys));

/** Contenders of one family share a process, as the users of one library in a server do. */
export const familyOf = (library: string): string =>
  ownNames.has(library) ? 'cborkit' : library.replace(/-(copy|shared)$/, '');

/** Whether a family's process also meets cborkit's other codecs and packages. */
export const isOurs = (family: string): boolean => family === 'cborkit' || Object.hasOwn(variants, family);
