import { replacesDuplicate } from '@cborkit/core';
import { Cost } from '@cborkit/core/kit';
import type { MapPlan } from '../map-plan.js';
import type { Entry, MapType } from '../model.js';
import { setOwn, setProperty } from '../properties.js';
import { labelled } from './labels.js';
import type { Slot } from './map-reader.js';
import type { Run } from './run.js';

/** What the members of a map are put in. There is none in a run that builds nothing. */
export function makeTarget({ builds, reader }: Run, { form }: MapPlan): object | undefined {
  if (!builds) return undefined;
  reader.charge(Cost.Map);
  return form === 'table' ? new Map() : {};
}

/** Puts the member whose key is at `start` where its entry says. */
export function store(
  run: Run,
  plan: MapPlan,
  target: object,
  { entry, property }: Slot,
  key: unknown,
  value: unknown,
  start: number,
): void {
  if (property) {
    setProperty(
      target,
      property,
      run.labels && typeof key !== 'string' ? labelled(run, start, entry, value) : value,
    );
    return;
  }
  let into = target;
  if (plan.form === 'struct') {
    if (!Object.hasOwn(target, plan.rest)) {
      run.reader.charge(Cost.Map);
      setOwn(target, plan.rest, new Map());
    }
    into = (target as Record<string, object>)[plan.rest];
  }
  // Two keys that differ only in a tag that their values leave out cannot both be kept.
  const isTaken = into instanceof Map ? into.has(key) : Object.hasOwn(into, key as string);
  if (isTaken && !replacesDuplicate(run.reader, key, start)) return;
  if (into instanceof Map) into.set(key, value);
  else setOwn(into, key as string, value);
}

/** Notes that the map at `start`, which has been read to its end, has no member for an entry. */
export const failMissing = (run: Run, type: MapType, { key, name }: Entry, start: number): unknown =>
  run.fail('missing-key', key ?? type, start, run.reader.offset - 0.5, name, type.at);
