// The time that 1 MB of hostile input takes. The inputs and the readers are those of the tests.
import { importFromRoot } from '../paths.js';
import { chosen, type Suite } from './suite.js';

interface Answer {
  reader: string;
  answer: string;
  milliseconds: number;
}

/** One reader for each walker of input. The presets add only checks to these. */
const readers = [
  'tags',
  'recursive schema',
  'to JSON',
  'notation',
  'CDDL validator',
  'from JSON',
  'from notation',
  'encode in order',
];

export const hostile: Suite = {
  name: 'hostile',
  unit: 'ms',
  documents: [],
  libraries: readers,
  comparisons: [],
  async *run(plan) {
    if (plan.documents) return;
    const { floods } = await importFromRoot('test/hostile/floods/inputs.js');
    const { runFlood } = await importFromRoot('test/hostile/floods/run.js');
    const takes = (reader: string) => readers.includes(reader) && chosen(plan.libraries)(reader);
    for (const flood of Object.keys(floods)) {
      const answers: Answer[] = runFlood({
        flood,
        size: 1e6,
        takes,
        heap: 2048,
        node: plan.runtime.executable,
      });
      yield answers.map(({ reader, answer, milliseconds }) => ({
        document: flood,
        measure: 'CPU time',
        library: reader,
        ...(answer.startsWith('FAILED') ? { failure: answer } : { value: milliseconds }),
      }));
    }
  },
};
