import { bridge } from './bridge.js';
import { codecs } from './codecs.js';
import type { Contender } from './contender.js';
import { dagCbor, deterministic, plugins } from './extensions.js';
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
};

export const findContender = (suite: string, library: string): Contender =>
  bySuite[suite]?.[library] ?? codecs[library];

const ownNames = new Set([plugins, schema, stream, raw].flatMap(Object.keys));

/** Contenders of one family share a process, as the users of one library in a server do. */
export const familyOf = (library: string): string =>
  ownNames.has(library) ? 'cborkit' : library.replace(/-(copy|shared)$/, '');
