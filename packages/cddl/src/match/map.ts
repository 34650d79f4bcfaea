import { replacesDuplicate } from '@cborkit/core';
import { Cost, discard, Major, MapKeys, mark, nextMajor, rewind } from '@cborkit/core/kit';
import { keyOf, type MapPlan, planOf } from '../map-plan.js';
import { assignMembers, Fit } from '../members.js';
import { type Entry, type MapType, stepsOf, type Type } from '../model.js';
import { setOwn } from '../values.js';
import { mismatch } from './adapt.js';
import { matcherOf } from './matchers.js';
import { Labelled, type Matcher, noMatch, type Run } from './run.js';

/** An entry, ready to be matched. The bounds count only in a flat group. */
interface Slot {
  readonly entry: Entry;
  readonly index: number;
  readonly min: number;
  readonly max: number;
  readonly key: Matcher;
  readonly value: Matcher;
}

/** What one entry makes of one member. */
interface Trial {
  readonly fit: Fit;
  readonly key: unknown;
  readonly value: unknown;
}

/** A member of a map whose group is not flat, kept until the group has been matched. */
interface Member {
  readonly start: number;
  readonly valueStart: number;
  readonly trials: Map<Entry, Trial>;
}

const noFit: Trial = { fit: Fit.Nothing, key: undefined, value: undefined };
const memberCost = 700;
const maskBits = 30;

/**
 * Reads the members once, in the order they come, and gives each to the first entry that takes it. For a flat
 * group that is all there is to do, but to count. Any other group is matched afterwards, on what was found.
 */
export function mapMatcher(type: MapType): Matcher {
  const plan = planOf(type);
  const { isFlat } = plan;
  const steps = stepsOf(type.group);
  const slots = plan.entries.map((entry, index): Slot => {
    const step = steps[index];
    const { min, max } = !isFlat
      ? { min: 0, max: Infinity }
      : step.kind === 'repeat'
        ? step
        : { min: 1, max: 1 };
    return { entry, index, min, max, key: matcherOf(entry.key as Type), value: matcherOf(entry.type) };
  });
  const named = slots.filter(({ entry }) => entry.name !== undefined);
  const unnamed = slots.filter(({ entry }) => entry.name === undefined);
  const byKey = new Map<unknown, Slot[]>();
  for (const slot of named)
    byKey.set(keyOf(slot.entry), [...(byKey.get(keyOf(slot.entry)) ?? unnamed), slot]);
  for (const candidates of byKey.values()) candidates.sort((a, b) => a.index - b.index);
  const required = named.filter(({ min }) => min);
  const isCounted =
    unnamed.some(({ min, max }) => min || max < Infinity) || required.some(({ min }) => min > 1);

  const self: Matcher = (run) => {
    const { reader, builds, failure } = run;
    const { offset: start, memory } = reader;
    if (nextMajor(reader) !== Major.Map) return mismatch(run, type, self);
    const count = reader.map();
    const target = !builds ? undefined : plan.form === 'table' ? new Map() : {};
    if (builds) reader.charge(Cost.Map);
    const keys = new MapKeys();
    const counts = isCounted ? slots.map(() => 0) : undefined;
    const members = isFlat ? undefined : new Map<unknown, Member>();
    // The first named keys are told apart by a bit each, and all others by a set.
    let seenBits = 0;
    let seen: Set<unknown> | undefined;
    let found = 0;

    for (let index = 0; reader.more(count, index, true); index++) {
      const before = mark(reader);
      const keyStart = reader.offset;
      const major = nextMajor(reader);
      let candidates = run.adapts ? slots : unnamed;
      let key: unknown;
      let valueStart = -1;
      if (named.length && (major <= Major.Negative || major === Major.Text)) {
        key = major === Major.Text ? reader.text() : reader.integer();
        const known = byKey.get(key);
        if (known) {
          candidates = known;
          valueStart = reader.offset;
        }
      }
      const isKnown = valueStart >= 0;
      const trials = members && new Map<Entry, Trial>();
      let identity: unknown = noMatch;
      let isRepeat = false;
      let taker: Slot | undefined;
      let value: unknown;
      for (let at = 0; at < candidates.length; at++) {
        const slot = candidates[at];
        const { entry } = slot;
        if (!isKnown || at || entry.name === undefined) {
          run.rewind(before);
          // The value of a scalar key is needed even in validation, to find its repeats.
          run.builds =
            builds || major < Major.Array || major === Major.Simple || (run.adapts && major === Major.Tag);
          key = slot.key(run);
          run.builds = builds;
          run.steps++;
          if (key === noMatch) continue;
          valueStart = reader.offset;
        }
        if (identity === noMatch) {
          keys.check(reader, keyStart);
          const bit = entry.name !== undefined && slot.index < maskBits ? 1 << slot.index : 0;
          if (bit) {
            identity = key;
            isRepeat = !!(seenBits & bit);
            seenBits |= bit;
          } else {
            const own =
              major >= Major.Array && major < Major.Simple && !(run.adapts && major === Major.Tag) ? {} : key;
            identity = count === 1 ? own : keys.firstEqual(reader, own, keyStart);
            if (typeof own === 'object' && own) isRepeat = identity !== own;
            else if (count !== 1 || named.length) {
              seen ??= new Set();
              isRepeat = seen.size === seen.add(own).size;
            }
            if (!isRepeat) keys.add(reader, own);
          }
          if (isRepeat && !replacesDuplicate(reader, key, keyStart)) {
            discard(reader);
            break;
          }
        }
        if (counts && !isRepeat && counts[slot.index] >= slot.max) continue;
        value = slot.value(run);
        trials?.set(entry, { fit: value === noMatch ? Fit.Key : Fit.Whole, key, value });
        if (value !== noMatch) {
          taker = slot;
          break;
        }
        if (isFlat && entry.isCut) return noMatch;
      }
      run.steps++;
      if (!taker) {
        if (isRepeat && reader.config.duplicateKeys === 'first') continue;
        // A key that no entry has is reported as such, and not by the type that the last entry wanted.
        if (
          identity === noMatch &&
          (named.length || !unnamed.length) &&
          run.failure?.progress === run.base + keyStart
        )
          run.failure = failure;
        return run.fail('extra-key', type, keyStart);
      }
      if (members) {
        reader.charge(memberCost);
        members.set(identity, { start: keyStart, valueStart, trials: trials as Map<Entry, Trial> });
        continue;
      }
      if (!isRepeat) {
        if (counts) counts[taker.index]++;
        if (taker.min && taker.entry.name !== undefined) found++;
      }
      if (target)
        store(
          run,
          plan,
          target,
          taker.entry,
          isRepeat && key instanceof Uint8Array ? identity : key,
          value,
          keyStart,
          isRepeat,
        );
    }

    if (members) {
      if (!matchGroup(run, type, members, target, start)) return noMatch;
    } else if (found < required.length || counts) {
      const isSeen = ({ entry, index }: Slot) =>
        (index < maskBits && seenBits & (1 << index)) || seen?.has(keyOf(entry));
      const missing = counts
        ? slots.find(({ index, min }) => counts[index] < min)
        : (required.find((slot) => !isSeen(slot)) ?? required[0]);
      if (missing) return failMissing(run, type, missing.entry, start);
    }
    reader.leave();
    run.failure = failure;
    run.release(memory);
    return target;
  };
  return self;
}

const failMissing = (run: Run, type: MapType, { key, name }: Entry, start: number) =>
  run.fail('missing-key', key ?? type, start, run.reader.offset - 0.5, name, type.at);

function store(
  run: Run,
  plan: MapPlan,
  target: object,
  entry: Entry,
  key: unknown,
  read: unknown,
  start: number,
  isRepeat: boolean,
): void {
  const { name } = entry;
  if (name !== undefined) {
    const isLabel = run.labels && name !== `${key}` && typeof key !== 'string';
    return setOwn(target, name, isLabel ? new Labelled(run.base + start, name, read) : read);
  }
  let into = target;
  if (plan.form === 'struct') {
    if (!Object.hasOwn(target, plan.rest)) setOwn(target, plan.rest, new Map());
    into = (target as Record<string, object>)[plan.rest];
  }
  const isTaken = into instanceof Map ? into.has(key) : Object.hasOwn(into, key as string);
  // Two keys that differ on the wire can have one value, as 1 has with the bignum 1.
  if (isTaken && !isRepeat && !replacesDuplicate(run.reader, key, start)) return;
  if (into instanceof Map) into.set(key, read);
  else setOwn(into, key as string, read);
}

function matchGroup(
  run: Run,
  type: MapType,
  byIdentity: ReadonlyMap<unknown, Member>,
  target: object | undefined,
  start: number,
): boolean {
  const { reader } = run;
  const plan = planOf(type);
  const end = mark(reader);
  const members = [...byIdentity.values()];
  const byKey = new Map([...byIdentity.keys()].map((key, index) => [key, index]));

  const trialOf = (entry: Entry, { start: keyStart, trials }: Member): Trial => {
    let trial = trials.get(entry);
    if (!trial) {
      rewind(reader, { ...end, offset: keyStart, items: 0, memory: reader.memory });
      const key = entry.key ? matcherOf(entry.key)(run) : noMatch;
      const value = key === noMatch ? noMatch : matcherOf(entry.type)(run);
      trial = key === noMatch ? noFit : { fit: value === noMatch ? Fit.Key : Fit.Whole, key, value };
      reader.charge(Cost.Key);
      trials.set(entry, trial);
    }
    return trial;
  };
  const owners = assignMembers(type.group, plan.groupSize, {
    size: members.length,
    find: (entry) => byKey.get(keyOf(entry)),
    fit: (entry, index) => trialOf(entry, members[index]).fit,
  });

  run.steps += plan.groupSize;
  rewind(reader, { ...end, memory: reader.memory });
  if (!Array.isArray(owners)) {
    const { entry, index } = owners;
    if (index === undefined)
      entry ? failMissing(run, type, entry, start) : run.fail('type', type, start, end.offset - 0.5);
    else if (entry) run.fail('type', entry.type, members[index].valueStart, end.offset - 0.5);
    else run.fail('extra-key', type, members[index].start, end.offset - 0.5);
    return false;
  }
  for (const [index, entry] of target ? owners.entries() : []) {
    const { key, value } = members[index].trials.get(entry) as Trial;
    store(run, plan, target as object, entry, key, value, members[index].start, false);
  }
  return true;
}
