import {
  type Config,
  type EncodedKey,
  EncodeError,
  encodeKeys,
  type Reader,
  TypeMismatchError,
  Writer,
} from '@cborkit/core';
import { blankObject, Cost, failAt } from '@cborkit/core/kit';
import { describe } from '../mismatch.js';
import type { Layout, Slot } from '../node.js';
import { isFromPrototype, type Properties, setOwn } from '../objects.js';
import { failSchema, nodeOf } from '../schema.js';
import type { Field } from './fields.js';

function slotOf(name: string, entry: unknown, position: number | undefined): Slot {
  const isField = typeof entry === 'object' && entry && Object.hasOwn(entry, 'presence');
  const { schema, presence, options } = isField
    ? (entry as Field)
    : { schema: entry, presence: 'required', options: blankObject() as Field['options'] };
  const node = nodeOf(schema, `struct: ${name}`);
  if (position !== undefined && options.key !== undefined)
    failSchema(`struct: ${name} has a key, in an array`);
  const fallback = options.omitEmpty ? node.empty?.make : options.default;
  const fill = typeof fallback === 'function' ? (fallback as () => unknown) : () => fallback;
  return {
    name,
    key: position ?? options.key ?? name,
    node,
    isRequired: presence === 'required',
    isNeeded: presence !== 'optional',
    fill: presence === 'filled' ? fill : undefined,
    omits: options.omitEmpty ? node.empty?.test : undefined,
    isInherited: name in Object.prototype,
  };
}

// V8 keeps a property whose name is a small index in a list that reaches beyond that index.
const indexCost = (name: string) => (+name >= 0 ? Cost.Slot * (Math.min(+name, 1024) + 16) : 0);

export function layoutOf(shape: object, isArray: boolean, unknown?: 'ignore' | 'refuse'): Layout {
  const slots: Slot[] = [];
  const keys = new Set<unknown>();
  let rest: Layout['rest'];
  for (const [name, entry] of Object.entries(shape)) {
    if (entry && Object.hasOwn(entry, 'rest')) {
      if (rest || unknown)
        failSchema('struct: rest() goes with neither another rest() nor the unknown option');
      rest = { name, node: nodeOf(entry.rest, 'rest') };
      continue;
    }
    const slot = slotOf(name, entry, isArray ? slots.length : undefined);
    if (keys.has(slot.key)) failSchema(`struct: two fields have the key ${describe(slot.key)}`);
    if (isArray && slot.isRequired && slots.at(-1)?.isRequired === false) {
      failSchema(`struct: in an array, the required ${name} cannot follow a field that may be absent`);
    }
    keys.add(slot.key);
    slots.push(slot);
  }
  return {
    isArray,
    slots,
    keys,
    hasIntegerKeys: slots.some((slot) => typeof slot.key === 'number'),
    requiredCount: slots.filter((slot) => slot.isRequired).length,
    rest,
    refusesUnknown: unknown ? unknown === 'refuse' : isArray && !rest,
    cost: (rest ? Cost.Map : 0) + slots.reduce((cost, { name }) => cost + indexCost(name), 0),
    names: new Set(Object.keys(shape)),
  };
}

export const absent: unique symbol = /* @__PURE__ */ Symbol();

/** A field's property, or `absent`. An `undefined` is a value only for a schema that can hold one. */
export function propertyOf(slot: Slot, object: Properties): unknown {
  if (isFromPrototype(object, slot.name)) return absent;
  const value = object[slot.name];
  return value !== undefined || (slot.name in object && (slot.node.fits ?? slot.node.accepts)(value))
    ? value
    : absent;
}

export const missingMessage = (slot: Slot): string => `expected ${slot.node.expected}, found no such field`;

/** What to write for a field, before empty values are left out; or `absent`. */
export function valueToWrite(slot: Slot, object: Properties, writer: Writer): unknown {
  const value = propertyOf(slot, object);
  if (slot.isRequired) return value === absent ? failMissing(writer, slot) : value;
  const isAbsent = value === absent || (value === undefined && writer.config.undefinedProperties === 'omit');
  return !isAbsent ? value : slot.fill ? slot.fill() : absent;
}

export function failMissing(writer: Writer, slot: Slot): never {
  return writer.fail(EncodeError, 'missing-field', missingMessage(slot));
}

/** Fills in the fields that the item at `start` did not have, or refuses it. */
export function fillAbsent(reader: Reader, { slots }: Layout, object: Properties, start: number): void {
  for (const slot of slots) {
    if (!slot.isNeeded || Object.hasOwn(object, slot.name)) continue;
    try {
      if (!slot.fill) failAt(reader, start, TypeMismatchError, 'missing-field', missingMessage(slot));
      const value = slot.fill();
      reader.charge(Object(value) === value ? Cost.Map : Cost.Slot);
      setOwn(object, slot.name, value);
    } catch (error) {
      throw reader.under(slot.name, error);
    }
  }
}

/** The properties that have a value and no field. */
export const undeclaredNames = ({ names }: Layout, object: Properties): string[] =>
  Object.keys(object).filter((name) => !names.has(name) && object[name] !== undefined);

/** A struct that refuses or keeps unknown fields must not drop a property in silence. */
export const refusesUndeclared = (layout: Layout): boolean => layout.refusesUnknown || !!layout.rest;

export function checkDeclared(layout: Layout, object: Properties, writer: Writer): void {
  // Not `for...in`, which V8 slows down for good once it has met a dictionary or an integer key.
  for (const name of Object.keys(object)) {
    if (layout.names.has(name) || object[name] === undefined) continue;
    throw writer.under(name, new EncodeError('unknown field', { code: 'unknown-field' }));
  }
}

/** The unknown fields that a value keeps, if any. */
export const restOf = ({ rest }: Layout, object: Properties): unknown =>
  rest && Object.hasOwn(object, rest.name) ? object[rest.name] : undefined;

/** The keys of a struct as the codec writes them, in its order; or `undefined` if it refuses one. */
export function keysToWrite({ slots }: Layout, config: Config): EncodedKey[] | undefined {
  try {
    return encodeKeys(
      new Writer(config),
      slots.map((slot) => slot.key),
    );
  } catch {
    return undefined;
  }
}
