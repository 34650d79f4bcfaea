// An array is matched as a parsing expression grammar (RFC 8610, appendix A): a repetition takes all that it
// can, the first alternative that matches wins, and neither is ever reconsidered.
import { Cost, Initial, Major, type Mark, mark, nextMajor } from '@cborkit/core/kit';
import {
  type ArrayType,
  type Entry,
  type Group,
  hasNames,
  makesObject,
  optionsOf,
  type Repeat,
  stepsOf,
} from '../model.js';
import { setOwn } from '../properties.js';
import { mismatch } from './adapt.js';
import { labelled } from './labels.js';
import { matcherOf } from './matchers.js';
import { type Matcher, noMatch, type Run } from './run.js';
import { notSimple, simpleArrayOf } from './simple-array.js';

/** What values are put in. There is none in a run that builds nothing. */
type Target = unknown[] | Record<string, unknown> | undefined;

/** An entry or a group, with how often it occurs. */
interface Step {
  readonly min: number;
  readonly max: number;
  /** The property that holds a list of the repetitions. */
  readonly listName: string | undefined;
  readonly group: Group;
  readonly entry: Entry | undefined;
  readonly match: Matcher | undefined;
  /** For a group: its alternatives, and whether each repetition makes an object of its own. */
  readonly options: () => readonly (readonly Step[])[];
  readonly makesObjects: boolean;
  /** Whether it is inside a group, and so may be tried again from a later element. */
  readonly isNested: boolean;
  canBeEmpty: boolean | undefined;
}

// A list that grows takes room for seventeen elements at once.
export const listCost = Cost.Container + 9 * Cost.Slot;
const ruleSteps = /* @__PURE__ */ new WeakMap<Group, Step>();

function stepOf(group: Group, isNested: boolean): Step {
  const known = ruleSteps.get(group);
  if (known) return known;
  const {
    min,
    max,
    name,
    group: inner,
  } = group.kind === 'repeat' ? group : { min: 1, max: 1, name: undefined, group };
  const entry = inner.kind === 'entry' ? inner : undefined;
  let options: Step[][] | undefined;
  const step: Step = {
    min,
    max,
    listName: name,
    group,
    entry,
    match: entry && matcherOf(entry.type),
    options() {
      const body = group.kind === 'group' ? group.body() : inner;
      options ??= optionsOf(body).map((option) => stepsOf(option).map((part) => stepOf(part, true)));
      return options;
    },
    makesObjects: max > 1 && !entry && hasNames(inner),
    isNested: isNested || group.kind === 'group',
    canBeEmpty: undefined,
  };
  if (group.kind === 'group') ruleSteps.set(group, step);
  return step;
}

export function arrayMatcher(type: ArrayType): Matcher {
  const options = optionsOf(type.group).map((option) => ({
    steps: stepsOf(option).map((step) => stepOf(step, false)),
    isObject: makesObject(option),
    isFlat: !hasNames(option),
  }));
  const simple = simpleArrayOf(type.group);

  function matchElements(run: Run, count: number, start: number): unknown {
    const { reader, builds, index: outerIndex, count: outerCount, arrayStart, arrayType } = run;
    if (builds) reader.charge(listCost);
    const before = mark(reader);
    let result: unknown = noMatch;
    run.count = count;
    run.arrayStart = start;
    run.arrayType = type;
    for (const { steps, isObject, isFlat } of options) {
      const target = !builds ? undefined : isObject ? {} : [];
      run.rewind(before);
      run.index = 0;
      if (!matchSteps(run, steps, target, isFlat)) continue;
      if (reader.more(count, run.index)) run.fail('extra-element', type, reader.offset);
      else result = target;
      break;
    }
    run.index = outerIndex;
    run.count = outerCount;
    run.arrayStart = arrayStart;
    run.arrayType = arrayType;
    return result;
  }

  return function self(run) {
    const { reader, failure } = run;
    const { offset: start, memory } = reader;
    if (nextMajor(reader) !== Major.Array) return mismatch(run, type, self);
    const count = openArray(run);
    let result = simple && !run.labels ? simple(run, count) : notSimple;
    if (result === notSimple) result = matchElements(run, count, start);
    // This counts only if no element had a failure of its own, as when a choice of groups is empty.
    if (result === noMatch) return run.fail('type', type, start, start + 0.5);
    reader.leave();
    run.failure = failure;
    run.release(memory);
    return result;
  };
}

/** Opens the next item, an array. Its memory counts only if it is built. */
export function openArray({ reader, builds }: Run): number {
  if (builds) return reader.array();
  const count = reader.head();
  reader.enter();
  reader.claim(count, false);
  return count;
}

const hasElement = ({ reader, index, count }: Run): boolean =>
  count < 0 ? reader.peek() !== Initial.Break : index < count;

/** With `isFlat`, the target is the list of all the array's elements. */
function matchSteps(run: Run, steps: readonly Step[], target: Target, isFlat: boolean): boolean {
  const { reader } = run;
  for (let at = 0; at < steps.length; at++) {
    const step = steps[at];
    const { match, min, max, listName } = step;
    let into = target;
    if (target && listName !== undefined) {
      into = [];
      reader.charge(listCost);
      setOwn(
        target,
        listName,
        run.labels && hasElement(run) ? labelled(run, reader.offset, step.group as Repeat, into) : into,
      );
    }
    if (!match || (step.isNested && max > 1)) {
      if (!matchRepeatedly(run, step, into, isFlat)) return false;
      continue;
    }
    // Fast for the usual step, an entry, which has nothing to undo but its own element.
    const { name } = step.entry as Entry;
    for (let count = 0; count < max; count++) {
      if (!hasElement(run)) {
        if (count >= min) break;
        return failMissing(run, step);
      }
      const { offset, start, depth, items, memory } = reader;
      if (run.count < 0) reader.more(-1, run.index);
      let value = match(run);
      run.steps++;
      if (value === noMatch) {
        if (count < min) return false;
        run.rewind({ offset, start, depth, items, memory });
        break;
      }
      // The elements of a plain list are all of one kind, so a label on each would say nothing.
      if (run.labels && max === 1) value = labelled(run, offset, step.entry as Entry, value);
      if (!into) run.release(memory);
      else if (name !== undefined) setOwn(into, name, value);
      else (into as unknown[])[isFlat ? run.index : (into as unknown[]).length] = value;
      run.index++;
    }
  }
  return true;
}

function canBeEmpty(step: Step): boolean {
  step.canBeEmpty ??= !step.min || (!step.entry && step.options().some((option) => option.every(canBeEmpty)));
  return step.canBeEmpty;
}

function failMissing(run: Run, step: Step): false {
  let needed: Step | undefined = step;
  while (needed && !needed.entry)
    needed = needed
      .options()
      .at(0)
      ?.find((inner) => !canBeEmpty(inner));
  const array = run.arrayType as ArrayType;
  const type = needed?.entry?.type ?? { kind: 'choice', at: array.at, options: [] };
  run.fail(
    'missing-element',
    type,
    run.arrayStart,
    run.reader.offset - 0.25,
    needed?.entry?.name ?? step.listName,
    array.at,
  );
  return false;
}

/** Where a repetition stood, so that a later one that comes by here can skip to its end. */
type Checkpoint = [offset: number, index: number, items: number, count: number];

/** Matches a group, or an entry inside one, as often as it can. */
function matchRepeatedly(run: Run, step: Step, target: Target, isFlat: boolean): boolean {
  const { reader, steps, failure } = run;
  // Past the last element no result can be remembered by offset, but the schema alone decides.
  const isAtEnd = !hasElement(run);
  if (isAtEnd && !canBeEmpty(step)) return failMissing(run, step);
  if (isAtEnd && !target) return true;
  const options = step.options();
  const start = reader.offset;
  const checkpoints: Checkpoint[] = [];
  let stepsAtCheckpoint = -Infinity;
  let count = 0;
  while (count < step.max) {
    const { offset, items } = reader;
    const { index } = run;
    // Under an upper bound, what follows depends on how many came before.
    if (!target && (!count || step.max === Infinity) && hasElement(run)) {
      const known = run.base + offset <= run.rememberedTo ? run.recall(step, offset) : undefined;
      if (known) {
        const [elements, repetitions] = known.result as number[];
        reader.offset = known.end;
        reader.items += known.items;
        run.index += elements;
        count += repetitions;
        break;
      }
      if (
        step.isNested &&
        run.base + offset < run.workedTo &&
        run.steps - stepsAtCheckpoint > run.costly / 2
      ) {
        // The first one is dropped again if the repetition soon ends.
        if (checkpoints.length) run.reserve();
        checkpoints.push([offset, index, items, count]);
        stepsAtCheckpoint = run.steps;
      }
    }
    const before = mark(reader);
    const option = choose(run, options, before);
    if (!option) break;
    // What has matched is read again for its values. With no elements, only a named list can have one.
    if (target && (run.index > index || !isFlat)) {
      run.rewind(before);
      run.index = index;
      const object = step.makesObjects ? {} : undefined;
      matchSteps(run, option, object ?? target, isFlat);
      if (object && run.index > index) {
        reader.charge(Cost.Container);
        (target as unknown[]).push(object);
      }
    }
    // A group that matches nothing would do so any number of times.
    count = run.index === index ? Infinity : count + 1;
  }
  if (!target && run.endsCostly(start, steps)) {
    for (const [offset, index, items, before] of checkpoints) {
      const result = [run.index - index, count - before];
      run.remember(step, offset, {
        result,
        isBuilt: false,
        end: reader.offset,
        items: reader.items - items,
        failure: undefined,
      });
    }
    if (checkpoints.length) {
      run.reserve();
      run.steps = steps + 1;
    }
  }
  if (isAtEnd) run.failure = failure;
  return count >= step.min;
}

/** The first alternative that matches. It builds nothing, so there is nothing to undo. */
function choose(run: Run, options: readonly (readonly Step[])[], before: Mark): readonly Step[] | undefined {
  const { builds, index } = run;
  for (const option of options) {
    run.builds = false;
    const isMatch = matchSteps(run, option, undefined, false);
    run.builds = builds;
    run.steps++;
    if (isMatch) return option;
    run.rewind(before);
    run.index = index;
  }
  return undefined;
}
