import { encode } from '@cborkit/core';
import { runProbe } from '../measure/probe.js';
import { median, spread } from '../measure/statistics.js';
import type { Figure } from '../results.js';
import { records } from '../workloads/documents.js';
import * as kinds from '../workloads/kinds.js';
import { Random, times } from '../workloads/random.js';
import { inputsOf } from '../workloads/workload.js';
import { withDocumentFiles } from './files.js';
import { chosen, directionsOf, type Plan, type Suite } from './suite.js';

/** Pipes a long sequence to a process that decodes it. */
export const longSequence: Suite = {
  name: 'long-sequence',
  unit: 'MB',
  documents: [],
  libraries: ['decodeStream'],
  comparisons: [],
  async *run(plan) {
    if (plan.documents || !chosen(plan.libraries)('decodeStream') || !chosen(plan.directions)('decode'))
      return;
    const [document, size] = plan.quick ? ['100 MB', 1e8] : ['1 GB', 1e9];
    const items = inputsOf(await records.load());
    const batch = Buffer.concat(items);
    const batches = times(Math.ceil(size / batch.length), () => batch);
    const found = await runProbe<{ items: number; peakBytes: number }>(plan.runtime, ['sequence'], {
      input: batches,
    });
    const outcome =
      found.items === items.length * batches.length
        ? { value: found.peakBytes / 1e6 }
        : { failure: 'loses items' };
    yield [{ document, measure: 'peak resident memory', library: 'decodeStream', ...outcome }];
  },
};

/** Each is about 1 MB of CBOR for a factor of 1. */
const scalable: Record<string, (random: Random, factor: number) => unknown> = {
  api: (random, factor) => kinds.apiReply(random, 2000 * factor),
  mesh: (random, factor) => kinds.mesh(random, 15_000 * factor),
  dictionary: (random, factor) => kinds.dictionaries(random, 20_000 * factor),
};
const scaleLibraries = ['cborkit', 'cbor-x'];

// The optimising compilers and a large young generation take several MB whatever the document.
// That would inflate the smaller document's figure, and so hide any growth.
const memoryFlags = ['--expose-gc', '--no-opt', '--no-maglev', '--max-semi-space-size=1'];

async function measureScale(plan: Plan, document: string, factor: number, base: string, size: number) {
  const figures: Figure[] = [];
  for (const direction of directionsOf(plan)) {
    for (const name of scaleLibraries.filter(chosen(plan.libraries))) {
      const cell = { document, library: `${name} ${factor} MB` };
      // A sample covers as many bytes at either size, and so as much garbage collection.
      const args = ['time', name, direction, base, `${10 / factor}`, `${5 * plan.effort.warmUpMilliseconds}`];
      const samples = await runProbe<number[]>(plan.runtime, args);
      const value = (median(samples) * 1e6) / size;
      figures.push({ ...cell, measure: `${direction} time, ns per byte`, value, spread: spread(samples) });
      if (name !== 'cborkit') continue;
      const peak = await runProbe<number>(plan.runtime, ['memory', name, direction, base], {
        flags: memoryFlags,
      });
      figures.push({ ...cell, measure: `${direction} memory, bytes per byte`, value: peak / size });
    }
  }
  return figures;
}

export const scale: Suite = {
  name: 'scale',
  unit: '',
  documents: Object.keys(scalable),
  libraries: scaleLibraries,
  comparisons: scaleLibraries.map((name) => ({
    label: `${name} growth`,
    library: `${name} 10 MB`,
    rivals: [`${name} 1 MB`],
  })),
  async *run(plan) {
    for (const document of Object.keys(scalable).filter(chosen(plan.documents))) {
      for (const factor of [1, 10]) {
        const value = scalable[document](new Random(8949), factor);
        const bytes = encode(value);
        yield withDocumentFiles(value, bytes, (base) =>
          measureScale(plan, document, factor, base, bytes.length),
        );
      }
    }
  },
};
