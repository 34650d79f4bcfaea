import type { Direction } from '../contenders/contender.js';
import { type Effort, runRace } from '../measure/race.js';
import type { Runtime } from '../measure/runtime.js';
import type { Figure } from '../results.js';
import { type Document, history } from '../workloads/documents.js';

/** What the command line chose. An absent filter lets everything through. */
export interface Plan {
  runtime: Runtime;
  effort: Effort;
  quick: boolean;
  files: Document[];
  documents?: string[];
  libraries?: string[];
  directions?: string[];
  /** Whether each document gets new processes that have done nothing else. */
  fresh: boolean;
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
  /** The libraries that `--update` also measures in other runtimes than the page's own. */
  elsewhere?: string[];
  /** How many sets of processes `--update` pools in the page's own runtime. */
  processes?: number;
  run(plan: Plan): AsyncIterable<Figure[]>;
}

export const chosen = (filter: string[] | undefined) => (name: string) => !filter || filter.includes(name);

const bothDirections: Direction[] = ['encode', 'decode'];

export const directionsOf = (plan: Plan, offered = bothDirections) => offered.filter(chosen(plan.directions));

const loadAll = (documents: Document[]) => Promise.all(documents.map((document) => document.load()));

interface RaceSuite extends Omit<Suite, 'unit' | 'documents' | 'run'> {
  documents: Document[];
  directions?: Direction[];
  exact?: boolean;
}

/** A suite that races its libraries on its documents, all in one long-lived process for each library. */
export function raceSuite(definition: RaceSuite): Suite {
  const { name, exact, takesFiles } = definition;
  async function* run(plan: Plan) {
    const offered = takesFiles && plan.files.length > 0 ? plan.files : definition.documents;
    const documents = offered.filter((document) => chosen(plan.documents)(document.name));
    const libraries = definition.libraries.filter(chosen(plan.libraries));
    const directions = directionsOf(plan, definition.directions);
    if (documents.length === 0 || libraries.length === 0 || directions.length === 0) return;
    const workloads = await loadAll(documents);
    const race = { suite: name, libraries, directions, exact };
    if (plan.fresh) {
      for (const workload of workloads) yield runRace({ ...race, workload }, plan.runtime, plan.effort);
    } else {
      yield runRace(
        { ...race, workload: workloads, history: await loadAll(history) },
        plan.runtime,
        plan.effort,
      );
    }
  }
  return { ...definition, unit: 'MB/s', documents: definition.documents.map(({ name }) => name), run };
}
