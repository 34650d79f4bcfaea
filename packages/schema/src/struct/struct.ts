import { checkOptions } from '@cborkit/core';
import { expectedArray } from '../arrays.js';
import type { Layout, Node, Validator } from '../node.js';
import { isObject, type Properties, setOwn } from '../objects.js';
import { define, failSchema, type Infer, type InferInput, type Schema } from '../schema.js';
import { arrayStructReader, arrayStructWriter } from './as-array.js';
import type { Field, Presence } from './fields.js';
import {
  absent,
  layoutOf,
  missingMessage,
  propertyOf,
  refusesUndeclared,
  undeclaredNames,
} from './layout.js';
import { mapStructReaders } from './read-map.js';
import type { Rest } from './rest.js';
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

/**
 * An object with known fields.
 *
 * @param shape For each property, a schema, a `field` or `rest()`.
 * @param options Whether it is a map or an array, and what happens to unknown fields.
 * @example
 * const User = s.struct({ name: s.text(), age: s.optional(s.uint8()) });
 */
export function struct<Fields extends Shape, As extends 'map' | 'array' = 'map'>(
  shape: Fields,
  options: StructOptions & { as?: As } = {},
): Schema<StructOutput<Fields, As>, StructInput<Fields, As>> {
  const { as, unknown } = checkOptions('struct', options, {
    as: ['map', 'array'],
    unknown: ['ignore', 'refuse'],
  });
  if (!isObject(shape)) failSchema('struct: expected an object of schemas');
  const layout = layoutOf(shape, as === 'array', unknown);
  const { isArray, slots, requiredCount, refusesUnknown } = layout;
  const node: Node = {
    expected: isArray ? expectedArray(requiredCount, refusesUnknown ? slots.length : Infinity) : 'a map',
    expectedValue: 'an object',
    kinds: [isArray ? 'array' : 'map'],
    structure: { is: 'struct', layout, finisher: (binder) => mapStructReaders(node, layout, binder)[1] },
    accepts: isObject,
    validate: (object: Properties, validator) => validateStruct(layout, object, validator),
    reader: (binder) =>
      isArray ? arrayStructReader(node, layout, binder) : mapStructReaders(node, layout, binder)[0],
    writer: (binder) => (isArray ? arrayStructWriter : mapStructWriter)(node, layout, binder),
  };
  return define(node);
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
  const { rest } = layout;
  if (rest) setOwn(output, rest.name, rest.validate(layout, object, validator));
  return output;
}
