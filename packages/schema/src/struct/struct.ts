import { expectedArray } from '../arrays.js';
import { converted, exact, type Grades, lossy, unfit, withPart } from '../grade.js';
import { mismatchMessage } from '../mismatch.js';
import { expectedValue, fits, type Node, type Validator } from '../node.js';
import { dataAt, isMap, isObject, type Properties, setOwn } from '../objects.js';
import { define, failSchema, type Infer, type InferInput, optionsOf, type Schema } from '../schema.js';
import { wiresOf } from '../union/wires.js';
import { arrayStructReader, arrayStructWriter } from './as-array.js';
import type { Field, Presence, Rest } from './fields.js';
import {
  absent,
  type Layout,
  layoutOf,
  missingMessage,
  propertyOf,
  refusesUndeclared,
  restOf,
  undeclaredNames,
} from './layout.js';
import { mapFinisher, mapStructReader } from './read-map.js';
import { mapStructWriter } from './write-map.js';

export interface StructOptions {
  /** Fields are entries of a map (the default), or elements of an array in the order declared. */
  as?: 'map' | 'array';
  /** What happens to unknown fields. Default: a map ignores them, an array refuses them. See also `rest`. */
  unknown?: 'ignore' | 'refuse';
}

export type Shape = Readonly<Record<string, Schema | Field | Rest>>;

type SchemaIn<Entry> = Entry extends Field<infer Of> | Rest<infer Of> ? Of : Extract<Entry, Schema>;

type OutputOf<Entry, As> = Entry extends Rest
  ? As extends 'array'
    ? Infer<SchemaIn<Entry>>[]
    : Map<unknown, Infer<SchemaIn<Entry>>>
  : Infer<SchemaIn<Entry>>;

type InputOf<Entry, As> = Entry extends Rest
  ? As extends 'array'
    ? InferInput<SchemaIn<Entry>>[]
    : Map<unknown, InferInput<SchemaIn<Entry>>>
  : InferInput<SchemaIn<Entry>>;

type NamesOf<Fields, Match> = {
  [Name in keyof Fields]: Fields[Name] extends Match ? Name : never;
}[keyof Fields];

type WithOptional<Values, Names extends keyof Values> = Flat<
  Omit<Values, Names> & Partial<Pick<Values, Names>>
>;

type Flat<Values> = { [Name in keyof Values]: Values[Name] } & {};

type StructOutput<Fields, As> = WithOptional<
  { -readonly [Name in keyof Fields]: OutputOf<Fields[Name], As> },
  NamesOf<Fields, { presence: 'optional' }>
>;

type StructInput<Fields, As> = WithOptional<
  { -readonly [Name in keyof Fields]: InputOf<Fields[Name], As> },
  NamesOf<Fields, { presence: Exclude<Presence, 'required'> } | Rest>
>;

/** An object with known fields. */
export function struct<Fields extends Shape, As extends 'map' | 'array' = 'map'>(
  shape: Fields,
  options: StructOptions & { as?: As } = {},
): Schema<StructOutput<Fields, As>, StructInput<Fields, As>> {
  const { as, unknown } = optionsOf('struct', options, {
    as: ['map', 'array'],
    unknown: ['ignore', 'refuse'],
  });
  if (!isObject(shape)) failSchema('struct: expected an object of schemas');
  const layout = layoutOf(shape, as === 'array', unknown);
  const { isArray, slots, requiredCount, refusesUnknown } = layout;
  let pins: Layout['slots'] | undefined;
  const pinsOf = () =>
    (pins ??= slots.filter((slot) => slot.isRequired && wiresOf(slot.node).every(isLiteral)));
  const resembles = (object: unknown): object is Properties =>
    isObject(object) && pinsOf().every((slot) => fits(slot.node, dataAt(object, slot.name)));
  const node: Node = {
    expected: isArray ? expectedArray(requiredCount, refusesUnknown ? slots.length : Infinity) : 'a map',
    get expectedValue() {
      const pin = pinsOf()[0];
      return pin ? `an object with ${pin.name} ${expectedValue(pin.node)}` : 'an object';
    },
    kinds: [isArray ? 'array' : 'map'],
    structure: { is: 'struct', layout, finisher: (binder) => mapFinisher(layout, binder) },
    accepts: isObject,
    resembles,
    fits: (object) =>
      resembles(object) && slots.every((slot) => !slot.isRequired || propertyOf(slot, object) !== absent),
    grade: (object: Properties, grades) => (resembles(object) ? gradeStruct(layout, object, grades) : unfit),
    validate: (object: Properties, validator) => validateStruct(layout, object, validator),
    reader: (binder) => (isArray ? arrayStructReader : mapStructReader)(node, layout, binder),
    writer: (binder) => (isArray ? arrayStructWriter : mapStructWriter)(node, layout, binder),
  };
  return define(node);
}

const isLiteral = (node: Node) => node.structure?.is === 'literal';

function gradeStruct(layout: Layout, object: Properties, grades: Grades): number {
  const { slots, rest, isArray } = layout;
  let grade = exact;
  if (undeclaredNames(layout, object).length) grade = refusesUndeclared(layout) ? unfit : lossy;
  for (const slot of slots) {
    const value = propertyOf(slot, object);
    if (value === absent) grade = Math.min(grade, slot.isRequired ? unfit : slot.fill ? converted : exact);
    else if (!slot.fill && slot.omits?.(value)) grade = Math.min(grade, converted);
    else grade = withPart(grade, slot.node, value, grades);
  }
  if (!rest) return grade;
  const kept = restOf(layout, object);
  if (kept === undefined) return Math.min(grade, converted);
  if (!(isArray ? Array.isArray(kept) : isMap(kept))) return unfit;
  for (const value of (kept as unknown[]).values()) grade = withPart(grade, rest.node, value, grades);
  return grade;
}

function validateStruct(layout: Layout, object: Properties, validator: Validator): Properties {
  const output: Properties = {};
  for (const slot of layout.slots) {
    const value = propertyOf(slot, object);
    if (value !== absent) setOwn(output, slot.name, validator.child(slot.name, slot.node, value));
    else if (slot.fill) setOwn(output, slot.name, slot.fill());
    else if (slot.isRequired) validator.report(missingMessage(slot), slot.name);
  }
  if (refusesUndeclared(layout)) {
    for (const name of undeclaredNames(layout, object)) validator.report('unknown field', name);
  }
  const { rest, isArray } = layout;
  if (!rest) return output;
  const kept = restOf(layout, object) ?? (isArray ? [] : new Map());
  if (isArray && Array.isArray(kept)) {
    const elements = Array.from(kept, (value, at) =>
      validator.child(layout.slots.length + at, rest.node, value),
    );
    setOwn(output, rest.name, elements);
  } else if (!isArray && isMap(kept)) {
    const entries = Array.from(
      kept,
      ([key, value]) => [key, validator.child(key, rest.node, value)] as const,
    );
    setOwn(output, rest.name, new Map(entries));
  } else validator.report(mismatchMessage(isArray ? 'an array' : 'a Map', kept), rest.name);
  return output;
}
