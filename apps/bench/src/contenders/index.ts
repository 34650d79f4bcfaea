import { codecs, mixedCodecs } from './codecs.js';
import type { Contender } from './contender.js';

/** For each suite, the contenders that it has beside the general codecs. */
const bySuite: Record<string, Record<string, Contender>> = {
  mixed: mixedCodecs,
};

export const findContender = (suite: string, library: string): Contender =>
  bySuite[suite]?.[library] ?? codecs[library];
