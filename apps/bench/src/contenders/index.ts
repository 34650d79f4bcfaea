import { bridge } from './bridge.js';
import { codecs } from './codecs.js';
import type { Contender } from './contender.js';
import { dagCbor, deterministic, plugins } from './extensions.js';
import { mixed } from './mixed.js';
import { raw } from './raw.js';
import { schema } from './schema.js';
import { stream } from './stream.js';

/** For each suite, the contenders that it has beside the general codecs. */
const bySuite: Record<string, Record<string, Contender>> = {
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
