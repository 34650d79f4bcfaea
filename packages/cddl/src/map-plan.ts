import { assignMembers, Fit } from './members.js';
import {
  type Bounds,
  type Entry,
  entriesOf,
  formOf,
  type LiteralType,
  type MapType,
  partsOf,
  restName,
  stepsOf,
} from './model.js';

/** What reading and writing both need to know about a map. */
export interface MapPlan {
  readonly entries: readonly Entry[];
  readonly form: ReturnType<typeof formOf>;
  readonly rest: string;
  readonly groupSize: number;
  /** Whether the group is a row of single entries with distinct names, so that members can be counted. */
  readonly isFlat: boolean;
  /** Whether an entry with no name comes before one with a name, and so may take its member. */
  readonly hasEarlyWildcard: boolean;
  /** How often each entry occurs. In a group that is not flat, the search counts instead. */
  readonly occurrences: readonly Bounds[];
  /** For a group that is not flat but depends only on which names are there: whether it takes these, a bit each. */
  readonly acceptsNames: ((names: number) => boolean) | undefined;
}

export const maxNameBits = 30;
const maxVerdicts = 1000;
const anyNumber: Bounds = { min: 0, max: Infinity };

const plans = /* @__PURE__ */ new WeakMap<MapType, MapPlan>();

export const keyOf = (named: Entry): unknown => (named.key as LiteralType).value;

export function planOf(type: MapType): MapPlan {
  let plan = plans.get(type);
  if (!plan) {
    const entries = entriesOf(type.group).filter(({ key }) => key);
    const names = entries.flatMap(({ name }) => name ?? []);
    const steps = stepsOf(type.group);
    const isDistinct = new Set(names).size === names.length;
    const isFlat =
      steps.length === entries.length &&
      isDistinct &&
      steps.every((step) => (step.kind === 'repeat' ? step.group : step).kind === 'entry');
    const others = entries.length - names.length;
    const endsInWildcards =
      steps.length >= others &&
      steps
        .slice(steps.length - others)
        .every(
          (step) =>
            step.kind === 'repeat' &&
            !step.min &&
            step.max === Infinity &&
            step.group.kind === 'entry' &&
            step.group.name === undefined &&
            !!step.group.key,
        );
    const isDecidedByNames = !isFlat && isDistinct && endsInWildcards && names.length <= maxNameBits;
    const groupSize = partsOf(type.group).length;
    const hasEarlyWildcard = entries.slice(0, names.length).some(({ name }) => name === undefined);
    plan = {
      entries,
      form: formOf(entries),
      rest: restName(entries),
      groupSize,
      isFlat,
      hasEarlyWildcard,
      occurrences: isFlat
        ? steps.map((step) => (step.kind === 'repeat' ? step : { min: 1, max: 1 }))
        : entries.map(() => anyNumber),
      acceptsNames: isDecidedByNames ? judgeOfNames(type, entries, groupSize) : undefined,
    };
    plans.set(type, plan);
  }
  return plan;
}

/** Fast, because the search is made once for each set of names, and a protocol uses few sets. */
function judgeOfNames({ group }: MapType, entries: readonly Entry[], groupSize: number) {
  const verdicts = new Map<number, boolean>();
  return (names: number): boolean => {
    let verdict = verdicts.get(names);
    if (verdict === undefined) {
      const present = entries.filter((entry, index) => entry.name !== undefined && names & (1 << index));
      const owners = assignMembers(group, groupSize, {
        size: present.length,
        find: (entry) => (present.includes(entry) ? present.indexOf(entry) : undefined),
        fit: (entry, index) => (entry === present[index] ? Fit.Whole : Fit.Nothing),
      });
      verdict = Array.isArray(owners);
      if (verdicts.size < maxVerdicts) verdicts.set(names, verdict);
    }
    return verdict;
  };
}
