import { Major, mark, nextMajor } from '@cborkit/core/kit';
import { maxNameBits, planOf } from '../map-plan.js';
import type { MapType } from '../model.js';
import { mismatch } from './adapt.js';
import { matchGroup } from './map-group.js';
import { MapReader, type Slot, slotsOf } from './map-reader.js';
import { failMissing, makeTarget, store } from './map-value.js';
import { type Matcher, noMatch, type Run } from './run.js';

const needsSearch: unknown = Symbol('needs a search');

export function mapMatcher(type: MapType): Matcher {
  const plan = planOf(type);
  const { isFlat, acceptsNames } = plan;
  const slots = slotsOf(plan);
  const required = slots.all.filter(({ min }) => min);
  // Most maps need no count for each entry: one bit says whether its key has come.
  const isCounted = slots.all.some(({ entry, index, min, max }) =>
    entry.name === undefined ? min || max < Infinity : min > (index < maxNameBits ? 1 : 0),
  );
  const requiredNames = required.reduce((names, { index }) => names | (1 << index), 0);

  /**
   * Fast, because each member goes to the first entry that takes it and nothing is searched. For a flat group
   * that is all there is to do, but to count. For another, `noMatch` only means that a search is needed.
   */
  function matchInOnePass(run: Run): unknown {
    const start = run.reader.offset;
    const members = new MapReader(run, slots);
    const { walker } = members;
    const target = makeTarget(run, plan);
    const counts = isCounted ? slots.all.map(() => 0) : undefined;
    let names = 0;

    while (members.next()) {
      // A repeat may go to another entry than the member that it replaces.
      if (walker.isRepeat) return needsSearch;
      let slot: Slot | undefined;
      let value: unknown = noMatch;
      while (value === noMatch) {
        slot = members.nextSlot();
        if (!slot) return run.fail('extra-key', type, walker.start);
        if (counts && counts[slot.index] >= slot.max) continue;
        value = slot.value(run);
        if (value === noMatch && (slot.entry.isCut || !isFlat)) return noMatch;
      }
      const { entry, index } = slot as Slot;

      if (counts) counts[index]++;
      if (entry.name !== undefined && index < maxNameBits) names |= 1 << index;
      if (target) store(run, plan, target, slot as Slot, members.key, value, walker.start);
    }
    if (acceptsNames) return acceptsNames(names) ? target : noMatch;
    if (!counts && (names & requiredNames) === requiredNames) return target;
    const missing = required.find(({ index, min }) =>
      counts ? counts[index] < min : !(names & (1 << index)),
    );
    return missing ? failMissing(run, type, missing.entry, start) : target;
  }

  return function self(run) {
    const { reader, failure } = run;
    if (nextMajor(reader) !== Major.Map) return mismatch(run, type, self);
    const before = mark(reader);
    let result = isFlat || acceptsNames ? matchInOnePass(run) : needsSearch;
    if (result === needsSearch || (result === noMatch && !isFlat)) {
      run.rewind(before);
      run.failure = failure;
      result = matchGroup(run, type, slots);
    }
    if (result === noMatch) return noMatch;
    run.failure = failure;
    run.release(before.memory);
    return result;
  };
}
