// Several codecs of one library in one process.
import type { CodecOptions } from '@cborkit/core';
import type { Workload } from '../workloads/workload.js';
import { cborkit, cborX, jsonPack } from './codecs.js';
import { type Codec, type Contender, codecEntry } from './contender.js';

class Point {
  constructor(readonly coordinates: unknown) {}
}

/** Three codecs that all validate, but differ in their tables and limits. */
const severalCborkits =
  (options: CodecOptions): Contender =>
  async (workload) => {
    const { defineTag } = await import('@cborkit/core');
    const point = defineTag({
      name: 'point',
      tag: 103,
      class: Point,
      encode: (value) => value.coordinates,
      decode: (content) => new Point(content),
    });
    const plain = await cborkit(options);
    const limited = plain.extend({ maxDepth: 64, unknownTags: 'refuse' });
    return codecEntry(workload, plain, plain.extend({ extensions: [point] }), limited);
  };

const several =
  (make: (workload: Workload) => Promise<Codec>): Contender =>
  async (workload) =>
    codecEntry(workload, await make(workload), await make(workload), await make(workload));

export const mixed: Record<string, Contender> = {
  cborkit: severalCborkits({}),
  'cborkit-shared': severalCborkits({ bytes: 'view', output: 'pooled' }),
  'cbor-x': several(cborX),
  'json-pack': several(() => jsonPack()),
};
