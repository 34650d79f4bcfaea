import { Cost, Major, MapKeys, mark, nextMajor } from '@cborkit/core/kit';
import { isNoMatch, noMatch, type Run } from '../match/run.js';
import { type Property, setOwn, setProperty } from '../properties.js';
import { handOver, matchStep } from './match.js';
import type { Step, Struct } from './steps.js';

function openMap({ reader, builds }: Run): number {
  const count = reader.head();
  reader.enter();
  reader.claim(count, true);
  if (builds) reader.charge(Cost.Map);
  return count;
}

/** A map in which each key is that of one field. Another key, or a repeated one, is for the full matcher. */
export function matchStruct(run: Run, step: Step): unknown {
  const { reader } = run;
  const { fields, required, isClosed, acceptsNames } = step.struct as Struct;
  const before = mark(reader);
  const count = openMap(run);
  const keys = new MapKeys();
  const target = run.builds ? {} : undefined;
  let names = 0;
  for (let index = 0; ; index++) {
    let key: unknown = noMatch;
    try {
      if (!reader.more(count, index, true)) break;
      const start = reader.offset;
      const major = nextMajor(reader);
      if (major <= Major.Negative || major === Major.Text) {
        key = major === Major.Text ? reader.text() : reader.integer();
        keys.check(reader, start);
        keys.add(reader, key);
      }
    } catch (error) {
      run.thrownAt = run.base + before.offset;
      throw error;
    }
    const field = fields.get(key);
    if (!field && isClosed && key !== noMatch) return noMatch;
    if (!field || names & field.bit) return handOver(run, step, before);
    const value = matchStep(run, field.step);
    if (isNoMatch(value)) return field.isFinal ? noMatch : handOver(run, step, before);
    names |= field.bit;
    if (target) setProperty(target, field.property as Property, value);
  }
  if (acceptsNames && !acceptsNames(names)) return handOver(run, step, before);
  if ((names & required) !== required) return noMatch;
  reader.leave();
  run.release(before.memory);
  return target;
}

/** A map that has one entry, whose key is a type. A repeated key is for the full matcher. */
export function matchTable(run: Run, step: Step): unknown {
  const { reader, builds } = run;
  const before = mark(reader);
  const count = openMap(run);
  const keys = new MapKeys();
  const object = builds && step.isWrapped ? {} : undefined;
  // A single key cannot repeat, so validation need not build it.
  const map = !object && (builds || count > 1 || count < 0) ? new Map() : undefined;
  let index = 0;
  for (; ; index++) {
    let key: unknown;
    let isRepeat: boolean;
    try {
      if (!reader.more(count, index, true)) break;
      const start = reader.offset;
      run.builds = builds || count !== 1;
      key = matchStep(run, step.key as Step);
      run.builds = builds;
      if (key === noMatch) return noMatch;
      keys.check(reader, start);
      if (count !== 1) key = keys.firstEqual(reader, key, start);
      isRepeat = index > 0 && (object ? Object.hasOwn(object, key as string) : !!map?.has(key));
      if (!isRepeat) keys.add(reader, key);
    } catch (error) {
      run.thrownAt = run.base + before.offset;
      throw error;
    }
    if (isRepeat) return handOver(run, step, before);
    const value = index < step.max ? matchStep(run, step.inner as Step) : noMatch;
    if (isNoMatch(value)) return noMatch;
    if (object) setOwn(object, key as string, value);
    else map?.set(key, value);
  }
  if (index < step.min) return noMatch;
  reader.leave();
  run.release(before.memory);
  return builds ? (object ?? map) : undefined;
}
