// The three ways to use a CDDL schema. The workload brings the schema, and the module generated from it.
import { inputsOf, type Workload } from '../workloads/workload.js';
import { single } from './codecs.js';
import { type Contender, expectEqual } from './contender.js';

function schemaOf({ cddl }: Workload) {
  if (!cddl) throw new Error('has no schema');
  return cddl;
}

const specOf = async (workload: Workload) =>
  (await import('@cborkit/cddl')).parseCddl(schemaOf(workload).sources);

export const cddl: Record<string, Contender> = {
  async 'cddl-validate'(workload) {
    const spec = await specOf(workload);
    const inputs = inputsOf(workload);
    const run = (bytes: Uint8Array) => spec.validate(bytes).ok;
    for (const bytes of inputs) expectEqual([run(bytes), run(bytes.slice(0, -1))], [true, false]);
    return { decode: { inputs, run } };
  },
  'cddl-schema': single(async (workload) =>
    (await import('@cborkit/schema')).bind((await specOf(workload)).schema()),
  ),
  'cddl-generated': single(async (workload) => (await import(schemaOf(workload).module)).Root),
};
