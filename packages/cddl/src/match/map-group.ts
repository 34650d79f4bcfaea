// Matches a map whose group has choices or nesting: the members are read first, and then shared out.
import { Cost, mark, rewind } from '@cborkit/core/kit';
import { keyOf, planOf } from '../map-plan.js';
import { assignMembers, type Fault, Fit } from '../members.js';
import type { Entry, MapType } from '../model.js';
import { MapReader, type Slot, type Slots } from './map-reader.js';
import { failMissing, makeTarget, store } from './map-value.js';
import { matcherOf } from './matchers.js';
import { noMatch, type Run } from './run.js';

/** What one entry makes of one member. Either part may be `noMatch`. */
type Trial = readonly [key: unknown, value: unknown];

interface Member {
  readonly start: number;
  readonly valueStart: number;
  readonly trials: Map<Entry, Trial>;
}

// A member, its table of trials, and its state in the search.
const memberCost = 700;

/** The members by key, each with the trials up to the first entry that takes it. */
function readMembers(run: Run, type: MapType, slots: Slots): Map<unknown, Member> | undefined {
  const members = new Map<unknown, Member>();
  const cursor = new MapReader(run, slots);
  const { walker } = cursor;
  while (cursor.next()) {
    const trials = new Map<Entry, Trial>();
    for (let value: unknown = noMatch; value === noMatch; ) {
      const slot = cursor.nextSlot();
      if (!slot) {
        run.fail('extra-key', type, walker.start);
        return undefined;
      }
      value = slot.value(run);
      trials.set(slot.entry, [cursor.key, value]);
    }
    run.reader.charge(memberCost + trials.size * Cost.Key);
    members.set(walker.key, { start: walker.start, valueStart: cursor.valueStart, trials });
  }
  return members;
}

export function matchGroup(run: Run, type: MapType, slots: Slots): unknown {
  const { reader, failure } = run;
  const start = reader.offset;
  const plan = planOf(type);
  const byKey = readMembers(run, type, slots);
  if (!byKey) return noMatch;
  const members = [...byKey.values()];
  const places = new Map([...byKey.keys()].map((key, index) => [key, index]));
  const end = mark(reader);
  // What is read again has been counted against the limits, but for the memory of its values.
  const returnTo = (offset: number) =>
    rewind(reader, { ...end, offset, depth: end.depth + 1, items: 0, memory: reader.memory });

  function trialOf(entry: Entry, { start: keyStart, trials }: Member): Trial {
    let trial = trials.get(entry);
    if (!trial) {
      returnTo(keyStart);
      const key = entry.key ? matcherOf(entry.key)(run) : noMatch;
      trial = [key, key === noMatch ? noMatch : matcherOf(entry.type)(run)];
      reader.charge(Cost.Key);
      trials.set(entry, trial);
    }
    return trial;
  }

  /** The search says which entries refused a value. Matching it again says why. */
  function explain({ entries, index }: Fault): void {
    const progress = run.base + end.offset - 0.5;
    if (index === undefined) {
      if (entries.length) failMissing(run, type, entries[0], start);
      else run.fail('type', { kind: 'choice', at: type.at, options: [] }, start, end.offset - 0.5);
    } else if (!entries.length) run.fail('extra-key', type, members[index].start, end.offset - 0.5);
    else {
      run.failure = undefined;
      for (const entry of entries) {
        returnTo(members[index].valueStart);
        matcherOf(entry.type)(run);
      }
      run.settle(failure, progress);
    }
  }

  const owners = assignMembers(type.group, plan.groupSize, {
    size: members.length,
    find: (entry) => places.get(keyOf(entry)),
    fit(entry, index) {
      const [key, value] = trialOf(entry, members[index]);
      return key === noMatch ? Fit.Nothing : value === noMatch ? Fit.Key : Fit.Whole;
    },
  });
  run.failure = failure;
  run.steps += plan.groupSize;
  rewind(reader, { ...end, memory: reader.memory });
  if (!Array.isArray(owners)) {
    explain(owners);
    return noMatch;
  }
  const target = makeTarget(run, plan);
  for (const [index, entry] of target ? owners.entries() : []) {
    const [key, value] = trialOf(entry, members[index]);
    store(run, plan, target as object, slots.byEntry.get(entry) as Slot, key, value, members[index].start);
  }
  return target;
}
