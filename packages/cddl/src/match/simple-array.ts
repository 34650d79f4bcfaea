// Fast paths for the two usual arrays, a record and a list. They are fast because the length alone says which
// entry each element belongs to, so no position is kept to go back to. Any other array goes the plain way.
import { Initial } from '@cborkit/core/kit';
import { type Entry, type Group, makesObject, optionsOf, resolve, stepsOf } from '../model.js';
import { type Property, propertyOf, setProperty } from '../properties.js';
import { matcherOf } from './matchers.js';
import { noMatch, type Run } from './run.js';

/** Matches all the elements of an open array, or reads nothing and gives `notSimple`. */
export type SimpleArray = (run: Run, count: number) => unknown;

export const notSimple: unknown = Symbol('not simple');

// An integer below this is one byte, which is its value.
const smallIntegers = 24;
// The input need not hold as many elements as it claims, so only a short list is made ahead.
const maxMadeAhead = 64;

export function simpleArrayOf(group: Group): SimpleArray | undefined {
  if (group.kind === 'alternatives') return byLead(optionsOf(group));
  if (group.kind === 'repeat' && group.group.kind === 'entry' && !makesObject(group)) {
    return listOf(group.group, group.min, group.max);
  }
  const steps = stepsOf(group);
  return steps.every((step) => step.kind === 'entry') ? recordOf(steps, makesObject(group)) : undefined;
}

function recordOf(entries: readonly Entry[], isObject: boolean): SimpleArray {
  const matchers = entries.map(({ type }) => matcherOf(type));
  const properties = isObject ? entries.map(({ name }) => propertyOf(name as string)) : undefined;
  return (run, count) => {
    if (count !== matchers.length) return notSimple;
    const { reader } = run;
    const { memory } = reader;
    const target = !run.builds ? undefined : properties ? {} : Array(count);
    run.steps += count;
    for (let index = 0; index < count; index++) {
      const value = matchers[index](run);
      if (value === noMatch) return noMatch;
      if (!target) run.release(memory);
      else if (properties) setProperty(target, properties[index] as Property, value);
      else (target as unknown[])[index] = value;
    }
    return target;
  };
}

function listOf({ type }: Entry, min: number, max: number): SimpleArray {
  const match = matcherOf(type);
  return (run, count) => {
    const { reader } = run;
    const { memory } = reader;
    const least = count < 0 ? Number(reader.peek() !== Initial.Break) : count;
    if (least < min || (count < 0 ? Infinity : count) > max) return notSimple;
    const target = !run.builds ? undefined : Array(count > 0 && count < maxMadeAhead ? count : 0);
    for (let index = 0; reader.more(count, index); index++) {
      const value = match(run);
      run.steps++;
      if (value === noMatch) return noMatch;
      if (target) target[index] = value;
      else run.release(memory);
    }
    return target;
  };
}

/** For alternatives that each start with a small integer of their own. */
function byLead(options: readonly Group[]): SimpleArray | undefined {
  const byByte = new Map<number, SimpleArray | undefined>();
  for (const option of options) {
    const first = stepsOf(option).at(0);
    const type = first?.kind === 'entry' ? resolve(first.type) : undefined;
    const lead = type?.kind === 'literal' ? type.value : undefined;
    if (typeof lead !== 'number' || byByte.has(lead)) return undefined;
    byByte.set(lead, lead >= 0 && lead < smallIntegers ? simpleArrayOf(option) : undefined);
  }
  return (run, count) => {
    const match = count > 0 ? byByte.get(run.reader.peek()) : undefined;
    return match ? match(run, count) : notSimple;
  };
}
