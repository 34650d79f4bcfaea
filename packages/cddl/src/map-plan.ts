import {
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
}

const plans = /* @__PURE__ */ new WeakMap<MapType, MapPlan>();

export const keyOf = (named: Entry): unknown => (named.key as LiteralType).value;

export function planOf(type: MapType): MapPlan {
  let plan = plans.get(type);
  if (!plan) {
    const entries = entriesOf(type.group).filter(({ key }) => key);
    const names = entries.flatMap(({ name }) => name ?? []);
    const steps = stepsOf(type.group);
    const isFlat =
      steps.length === entries.length &&
      new Set(names).size === names.length &&
      steps.every((step) => (step.kind === 'repeat' ? step.group : step).kind === 'entry');
    const hasEarlyWildcard = entries.slice(0, names.length).some(({ name }) => name === undefined);
    plan = {
      entries,
      form: formOf(entries),
      rest: restName(entries),
      groupSize: partsOf(type.group).length,
      isFlat,
      hasEarlyWildcard,
    };
    plans.set(type, plan);
  }
  return plan;
}
