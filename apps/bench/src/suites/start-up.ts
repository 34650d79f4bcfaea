import { execFileSync } from 'node:child_process';
import { encode } from '@cborkit/core';
import { median, spread } from '../measure/statistics.js';
import { fromRoot } from '../paths.js';
import { apiReply } from '../workloads/kinds.js';
import { Random, times } from '../workloads/random.js';
import { withDocumentFiles } from './files.js';
import { chosen, type Suite } from './suite.js';

/** The import, then the first decode and encode of a 49 kB reply, each time in a new process. */
export const startUp: Suite = {
  name: 'start-up',
  unit: 'ms',
  documents: [],
  libraries: ['@cborkit/core', 'cborkit', 'cbor-x', 'cborg'],
  comparisons: [],
  async *run(plan) {
    if (plan.documents) return;
    const value = apiReply(new Random(8949), 98);
    const libraries = startUp.libraries.filter(chosen(plan.libraries));
    yield withDocumentFiles(value, encode(value), async (base) => {
      const launch = (library: string): Record<string, number> => {
        const args = [fromRoot('apps/bench/dist/start-up.js'), library, base];
        return JSON.parse(execFileSync(plan.runtime.executable as string, args, { encoding: 'utf8' }));
      };
      const rounds = times(2 * plan.effort.rounds, () => libraries.map(launch));
      return libraries.flatMap((library, index) =>
        Object.keys(rounds[0][index]).map((document) => {
          const samples = rounds.map((round) => round[index][document]);
          return { document, measure: 'time', library, value: median(samples), spread: spread(samples) };
        }),
      );
    });
  },
};
