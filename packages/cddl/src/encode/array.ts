import { noMatch } from '../match/run.js';
import {
  type ArrayType,
  type Group,
  isPositional,
  makesObject,
  optionsOf,
  resolve,
  stepsOf,
} from '../model.js';
import { takeElements } from './elements.js';
import { lowererOf } from './lowerers.js';
import { isPlainObject, type Lowerer, type Lowering, type Refusal } from './lowering.js';

interface Step {
  readonly name: string | undefined;
  readonly min: number;
  readonly max: number;
  readonly lower: Lowerer;
}

/** The steps of a group in which each element has one place, and each property one element. */
function simpleSteps(group: Group): Step[] | undefined {
  if (!isPositional(group)) return undefined;
  const steps: Step[] = [];
  for (const step of stepsOf(group)) {
    const { min, max, group: entry } = step.kind === 'repeat' ? step : { min: 1, max: 1, group: step };
    if (entry.kind !== 'entry' || (step.kind === 'repeat' && step.name !== undefined)) return undefined;
    steps.push({ name: entry.name, min, max, lower: lowererOf(entry.type) });
  }
  return steps;
}

/** The integer or text that a group starts with, and its property in an object. */
function leadOf(group: Group): { key: string | number; value: unknown } | undefined {
  const first = stepsOf(group).at(0);
  if (first?.kind !== 'entry') return undefined;
  const type = resolve(first.type);
  const isLead =
    type.kind === 'literal' && (typeof type.value === 'number' || typeof type.value === 'string');
  return isLead ? { key: first.name ?? 0, value: type.value } : undefined;
}

export function arrayLowerer(type: ArrayType): Lowerer {
  const leads = new Set<unknown>();
  const options = optionsOf(type.group).map((group, index) => {
    const lead = leadOf(group);
    // Reading never goes back, so an earlier alternative or entry may take what a later one wrote.
    const isReadAsWritten =
      isPositional(group) && (!index || (!!lead && !leads.has(lead.value) && !leads.has(undefined)));
    leads.add(lead?.value);
    return { group, lead, isReadAsWritten, isObject: makesObject(group), steps: simpleSteps(group) };
  });

  const plain: Lowerer = (lowering, value) => {
    const isArray = Array.isArray(value);
    const isObject = !isArray && isPlainObject(value);
    let best: Refusal | undefined;
    const source = value as Record<string | number, unknown>;
    for (const option of options) {
      if (!(option.isObject ? isObject : isArray)) continue;
      const { lead, steps } = option;
      if (
        lead &&
        options.length > 1 &&
        typeof source[lead.key] === typeof lead.value &&
        source[lead.key] !== lead.value
      )
        continue;
      // The fast path only says yes. What it does not take goes the plain way, which also explains why not.
      const quick =
        options.length > 1 &&
        steps &&
        (isArray ? fromList(lowering, steps, value) : fromObject(lowering, steps, source));
      const items = quick || takeElements(lowering, option.group, source);
      if (items) {
        if (option.isReadAsWritten) return items;
        const read = lowering.readBack(type, items, isObject);
        if (read !== noMatch && (isArray || outline(value) === outline(read))) return items;
        lowering.refuse(
          'ambiguous-value',
          () => 'the array would not be read back as this value',
          items.length + 1,
        );
      }
      if (!best || lowering.refusal.score > best.score) best = lowering.refusal;
    }
    if (!best)
      return lowering.mismatch(
        type,
        value,
        options.length === 1 && options[0].isObject
          ? 'an object'
          : options.length > 1
            ? 'one of the alternatives of the array'
            : undefined,
      );
    lowering.refusal = best;
    return noMatch;
  };

  const steps = options.length === 1 ? options[0].steps : undefined;
  if (!steps) return plain;
  // Fast for the usual array, which has no alternatives to choose from.
  return options[0].isObject
    ? (lowering, value) =>
        (isPlainObject(value) && fromObject(lowering, steps, value)) || plain(lowering, value)
    : (lowering, value) =>
        (Array.isArray(value) && fromList(lowering, steps, value)) || plain(lowering, value);
}

function fromList(
  lowering: Lowering,
  steps: readonly Step[],
  list: readonly unknown[],
): unknown[] | undefined {
  const items = Array(list.length);
  let index = 0;
  for (const { min, max, lower } of steps) {
    const end = Math.min(index + max, list.length);
    if (end - index < min) return undefined;
    for (; index < end; index++) {
      items[index] = lower(lowering, list[index]);
      if (items[index] === noMatch) return undefined;
    }
  }
  lowering.steps += index;
  return index === list.length ? items : undefined;
}

function fromObject(
  lowering: Lowering,
  steps: readonly Step[],
  object: Record<string, unknown>,
): unknown[] | undefined {
  const names = Object.keys(object);
  if (names.length > steps.length || steps.at(names.length)?.min) return undefined;
  const items = Array(names.length);
  for (let index = 0; index < names.length; index++) {
    const { name, lower } = steps[index] as Step & { name: string };
    if (names[index] !== name && !names.includes(name)) return undefined;
    items[index] = lower(lowering, object[name]);
    if (items[index] === noMatch) return undefined;
  }
  lowering.steps += names.length;
  return items;
}

/** The names of an object's properties, and the lengths of its lists. */
const outline = (object: unknown): string =>
  Object.entries(object as object)
    .filter(([, value]) => value !== undefined && !(Array.isArray(value) && !value.length))
    .map(([name, value]) => `${name}:${Array.isArray(value) ? value.length : ''}`)
    .sort()
    .join();
