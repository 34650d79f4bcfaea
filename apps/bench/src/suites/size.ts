import { otherPrograms, peerPrograms, programs, sizeOf } from '../bundles.js';
import type { Suite } from './suite.js';

export const size: Suite = {
  name: 'size',
  unit: 'bytes',
  documents: [],
  libraries: [],
  comparisons: [],
  scope: 'once',
  async *run(plan) {
    if (plan.documents || plan.libraries || plan.directions) return;
    for (const [document, program] of Object.entries({ ...programs, ...otherPrograms, ...peerPrograms })) {
      yield [{ document, measure: 'bundle', library: 'minified and gzipped', value: await sizeOf(program) }];
    }
  },
};
