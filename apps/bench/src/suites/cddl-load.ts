import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runProbe } from '../measure/probe.js';
import { median, spread } from '../measure/statistics.js';
import { cardanoSchemas } from '../workloads/described.js';
import type { Suite } from './suite.js';

/** Parses Cardano's Conway schema and binds its first rule, each time in a new process. */
export const cddlLoad: Suite = {
  name: 'cddl-load',
  unit: 'ms',
  documents: [],
  libraries: [],
  comparisons: [],
  async *run(plan) {
    const path = join(cardanoSchemas, 'conway.cddl');
    if (plan.documents || plan.libraries || !existsSync(path)) return;
    const samples: number[] = [];
    while (samples.length < plan.effort.rounds)
      samples.push(await runProbe(plan.runtime, ['loadCddl', path]));
    const figure = { value: median(samples), spread: spread(samples) };
    yield [{ document: 'conway', measure: 'time', library: 'parseCddl', ...figure }];
  },
};
