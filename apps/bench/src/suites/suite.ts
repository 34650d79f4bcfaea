import type { Direction } from '../contenders/contender.js';
import { type Effort, runRace } from '../measure/race.js';
import type { Runtime } from '../measure/runtime.js';
import type { Figure } from '../results.js';
import type { Document } from '../workloads/documents.js';

/** What the command line chose. An absent filter lets everything through. */
export interface Plan {
  runtime: Runtime;
  effort: Effort;
  quick: boolean;
  files: Document[];
  documents?: string[];
  libraries?: string[];
  directions?: string[];
  /** Libraries left out to save time, unless a comparison needs them. */
  skipped: string[];
}

/** A column of ratios: one library's figure over the highest among its rivals. */
export interface Comparison {
  label: string;
  library: string;
  rivals: string[];
}

export interface Suite {
  name: string;
  unit: string;
  documents: string[];
  libraries: string[];
  comparisons: Comparison[];
  /** Where it runs: in every runtime, in each Node (the default), or once because no runtime matters. */
  scope?: 'everywhere' | 'node' | 'once';
  takesFiles?: boolean;
  run(plan: Plan): AsyncIterable<Figure[]>;
}

export const chosen = (filter: string[] | undefined) => (name: string) => !filter || filter.includes(name);

interface RaceSuite extends Omit<Suite, 'unit' | 'documents' | 'run'> {
  documents: Document[];
  directions?: Direction[];
  exact?: boolean;
  /** Multiplies the number of processes, where the difference between two of them could decide a target. */
  repeats?: number;
}

/** A suite that races its libraries on each of its documents. */
export function raceSuite(definition: RaceSuite): Suite {
  const { name, exact, takesFiles, repeats = 1 } = definition;
  async function* run(plan: Plan) {
    const documents = takesFiles && plan.files.length > 0 ? plan.files : definition.documents;
    const rivals = definition.comparisons.flatMap((comparison) => comparison.rivals);
    const libraries = definition.libraries
      .filter(chosen(plan.libraries))
      .filter((library) => rivals.includes(library) || !plan.skipped.includes(library));
    const directions = (definition.directions ?? (['encode', 'decode'] as const)).filter(
      chosen(plan.directions),
    );
    if (libraries.length === 0 || directions.length === 0) return;
    const effort = { ...plan.effort, processes: plan.effort.processes * (plan.quick ? 1 : repeats) };
    for (const document of documents) {
      if (!chosen(plan.documents)(document.name)) continue;
      yield runRace(
        { suite: name, workload: await document.load(), libraries, directions, exact },
        plan.runtime,
        effort,
      );
    }
  }
  return { ...definition, unit: 'MB/s', documents: definition.documents.map(({ name }) => name), run };
}
