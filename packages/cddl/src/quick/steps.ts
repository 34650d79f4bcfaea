import { keyOf, type MapPlan, maxNameBits, planOf } from '../map-plan.js';
import { type Candidates, candidatesOf } from '../match/choice.js';
import { embeddedMatcher } from '../match/embedded.js';
import { matcherOf } from '../match/matchers.js';
import type { Matcher } from '../match/run.js';
import {
  type Bounds,
  type Entry,
  type Group,
  hasNames,
  leavesOf,
  makesObject,
  optionsOf,
  resolve,
  stepsOf,
  type Type,
} from '../model.js';
import { type Property, propertyOf } from '../properties.js';
import { matchStep } from './match.js';

export enum Op {
  Unprepared,
  /** The step's `matcher` does the work. */
  Other,
  Int,
  Bytes,
  Tag,
  Choice,
  Array,
  Struct,
  Table,
}

/** A type and where its value goes. */
export interface Cell {
  readonly step: Step;
  readonly property: Property | undefined;
}

/** One alternative of an array: entries that occur once, and at the end perhaps one that repeats. */
export interface Row extends Bounds {
  readonly cells: readonly Cell[];
  readonly tail: Cell | undefined;
  /** Whether the tail's property holds a list. */
  readonly isTailListed: boolean;
  readonly isObject: boolean;
}

/** An entry of a map that has a name. */
export interface Field extends Cell {
  readonly bit: number;
  /** Whether a wrong value fails the map, with no other entry to try. */
  readonly isFinal: boolean;
}

export interface Struct {
  readonly fields: ReadonlyMap<unknown, Field>;
  readonly required: number;
  /** Whether a key that is no field's fails the map. */
  readonly isClosed: boolean;
  readonly acceptsNames: MapPlan['acceptsNames'];
}

/** A type, laid out for the quick pass. All steps have one shape, so that reading them is fast. */
export class Step {
  op = Op.Unprepared;
  matcher: Matcher | undefined = undefined;
  /** The bounds on an integer, on a length or on the members of a table. For a tag, its number. */
  min = 0;
  max = 0;
  /** The content of a tag, or the values of a table. */
  inner: Step | undefined = undefined;
  key: Step | undefined = undefined;
  /** Whether a tag makes a `Tagged`, or a table an object. */
  isWrapped = false;
  candidates: Candidates<Step> | undefined = undefined;
  rows: readonly Row[] | undefined = undefined;
  struct: Struct | undefined = undefined;

  constructor(readonly type: Type) {}
}

// The full matcher looks up the constants of a longer choice.
const maxConstants = 4;
const steps = /* @__PURE__ */ new WeakMap<Type, Step>();

export function stepOf(named: Type): Step {
  const type = resolve(named);
  let step = steps.get(type);
  if (!step) {
    step = new Step(type);
    steps.set(type, step);
  }
  return step;
}

/** Fills in a step when it is first needed, so that rules can contain themselves. */
export function prepare(step: Step): void {
  const { type } = step;
  if (type.kind === 'embedded') {
    const content = stepOf(type.content);
    step.matcher = embeddedMatcher(type, (run) => matchStep(run, content));
  } else step.matcher = matcherOf(type);
  step.op = layOut(step, type) ?? Op.Other;
}

function layOut(step: Step, type: Type): Op | undefined {
  const bounded = (op: Op, min: number | bigint, max: number | bigint) => {
    // Comparing a number with a bigint is slow, and for a safe integer the rounded bounds give the same answer.
    [step.min, step.max] = [Number(min), Number(max)];
    return op;
  };
  switch (type.kind) {
    case 'int':
      return bounded(Op.Int, type.min, type.max);
    case 'literal':
      return Number.isSafeInteger(type.value)
        ? bounded(Op.Int, Number(type.value), Number(type.value))
        : undefined;
    case 'bytes':
      return bounded(Op.Bytes, type.min, type.max);
    case 'boxed':
    case 'tag': {
      const tag = type.kind === 'boxed' ? resolve(type.type) : type;
      if (tag.kind !== 'tag' || tag.min !== tag.max || typeof tag.min !== 'number') return undefined;
      step.inner = stepOf(tag.content);
      step.isWrapped = tag !== type;
      return bounded(Op.Tag, tag.min, tag.max);
    }
    case 'choice': {
      const leaves = leavesOf(type);
      if (leaves.length > maxConstants && leaves.every(({ kind }) => kind === 'literal')) return undefined;
      step.candidates = candidatesOf(leaves, leaves.map(stepOf));
      return Op.Choice;
    }
    case 'array': {
      const rows = optionsOf(type.group).map(rowOf);
      if (!rows.every((row) => row !== undefined)) return undefined;
      step.rows = rows;
      return Op.Array;
    }
    case 'map': {
      const plan = planOf(type);
      const { entries, occurrences, form, isFlat } = plan;
      if (form === 'struct') {
        step.struct = structOf(plan);
        return step.struct && Op.Struct;
      }
      if (!isFlat || entries.length > 1) return undefined;
      step.key = stepOf(entries[0].key as Type);
      step.inner = stepOf(entries[0].type);
      step.isWrapped = form === 'record';
      return bounded(Op.Table, occurrences[0].min, occurrences[0].max);
    }
    default:
      return undefined;
  }
}

const cellOf = ({ type }: Entry, name: string | undefined): Cell => ({
  step: stepOf(type),
  property: name === undefined ? undefined : propertyOf(name),
});

function rowOf(group: Group): Row | undefined {
  const parts = [...stepsOf(group)];
  const last = parts.at(-1);
  const repeat = last?.kind === 'repeat' ? last : undefined;
  const repeated = repeat?.group;
  if (repeat) parts.pop();
  if (!parts.every((part) => part.kind === 'entry') || (repeated && repeated.kind !== 'entry'))
    return undefined;
  const isObject = makesObject(group);
  if (hasNames(group) !== isObject) return undefined;
  return {
    cells: parts.map((entry) => cellOf(entry, entry.name)),
    tail: repeated && cellOf(repeated, repeat?.name ?? repeated.name),
    isTailListed: repeat?.name !== undefined,
    isObject,
    min: parts.length + (repeat?.min ?? 0),
    max: parts.length + (repeat?.max ?? 0),
  };
}

function structOf({
  entries,
  occurrences,
  isFlat,
  hasEarlyWildcard,
  acceptsNames,
}: MapPlan): Struct | undefined {
  if (!(isFlat || acceptsNames) || hasEarlyWildcard) return undefined;
  const isClosed = isFlat && entries.every(({ name }) => name !== undefined);
  const fields = new Map<unknown, Field>();
  let required = 0;
  for (const [index, entry] of entries.entries()) {
    const { min, max } = occurrences[index];
    if (entry.name === undefined) {
      if (min) return undefined;
      continue;
    }
    if (index >= maxNameBits || min > 1 || !max || fields.has(keyOf(entry))) return undefined;
    const { step, property } = cellOf(entry, entry.name);
    fields.set(keyOf(entry), {
      step,
      property,
      bit: 1 << index,
      isFinal: isClosed || (isFlat && entry.isCut),
    });
    required |= min << index;
  }
  return { fields, required, isClosed, acceptsNames };
}
