import {
  type Config,
  type EncodedKey,
  EncodeError,
  encodeKeys,
  type Reader,
  TypeMismatchError,
  Writer,
} from '@cborkit/core';
import { Cost, failAt } from '@cborkit/core/kit';
import type { Layout, Slot } from '../node.js';
import { isFromPrototype, type Properties, setOwn } from '../objects.js';
import { nodeOf } from '../schema.js';

/**
 * What `field` and `rest` return changes a struct's draft by itself, so that a program
 * that uses neither bundles none of their code.
 */
interface Entry {
  addTo(draft: Draft, name: string): void;
}

export type Draft = { -readonly [Part in keyof Layout]: Layout[Part] } & {
  slots: Slot[];
  unknown: string | undefined;
  check: ((layout: Layout) => void) | undefined;
};

/** The slot of a required field that comes next in a draft. */
export const slotOf = ({ isArray, slots }: Draft, name: string, schema: unknown): Slot => ({
  name,
  key: isArray ? slots.length : name,
  node: nodeOf(schema, `struct: ${name}`),
  isRequired: true,
  fill: undefined,
  omits: undefined,
  isInherited: name in Object.prototype,
});

const isEntry = (entry: unknown): entry is Entry => Object.hasOwn(Object(entry), 'addTo');

// V8 keeps a property whose name is a small index in a list that reaches beyond that index.
const indexCost = (name: string) => (+name >= 0 ? Cost.Slot * (Math.min(+name, 1024) + 16) : 0);

export function layoutOf(shape: object, isArray: boolean, unknown?: 'ignore' | 'refuse'): Layout {
  const slots: Slot[] = [];
  const draft = {
    isArray,
    slots,
    unknown,
    rest: undefined,
    asInteger: undefined,
    check: undefined,
    refusesUnknown: unknown ? unknown === 'refuse' : isArray,
    cost: 0,
    names: new Set(Object.keys(shape)),
  } as Partial<Draft> as Draft;
  for (const [name, entry] of Object.entries(shape)) {
    if (isEntry(entry)) entry.addTo(draft, name);
    else slots.push(slotOf(draft, name, entry));
    draft.cost += indexCost(name);
  }
  const layout = {
    ...draft,
    keys: new Set(slots.map((slot) => slot.key)),
    requiredCount: slots.filter((slot) => slot.isRequired).length,
  };
  draft.check?.(layout);
  return layout;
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

/** What to write for a field, or `absent` if it is left out. An error gets the field's path. */
export function valueIfWritten(slot: Slot, object: Properties, writer: Writer): unknown {
  try {
    const value = valueToWrite(slot, object, writer);
    return slot.omits?.(value) ? absent : value;
  } catch (error) {
    throw writer.under(slot.name, error);
  }
}

export function failMissing(writer: Writer, slot: Slot): never {
  return writer.fail(EncodeError, 'missing-field', missingMessage(slot));
}

/** Fills in the fields that the item at `start` did not have, or refuses it. Says whether it filled any. */
export function fillAbsent(reader: Reader, { slots }: Layout, object: Properties, start: number): boolean {
  let hasFilled = false;
  for (const slot of slots) {
    if (!(slot.isRequired || slot.fill) || Object.hasOwn(object, slot.name)) continue;
    try {
      if (!slot.fill) failAt(reader, start, TypeMismatchError, 'missing-field', missingMessage(slot));
      const value = slot.fill();
      reader.charge(Object(value) === value ? Cost.Map : Cost.Slot);
      setOwn(object, slot.name, value);
      hasFilled = true;
    } catch (error) {
      throw reader.under(slot.name, error);
    }
  }
  return hasFilled;
}

/** The properties that have a value and no field. V8 would slow `for...in` down for good after one dictionary. */
export const undeclaredNames = ({ names }: Layout, object: Properties): string[] =>
  Object.keys(object).filter((name) => !names.has(name) && object[name] !== undefined);

/** A struct that refuses or keeps unknown fields must not drop a property in silence. */
export const refusesUndeclared = (layout: Layout): boolean => layout.refusesUnknown || !!layout.rest;

export function checkDeclared(layout: Layout, object: Properties, writer: Writer): void {
  const name = undeclaredNames(layout, object).at(0);
  if (name !== undefined)
    throw writer.under(name, new EncodeError('unknown field', { code: 'unknown-field' }));
}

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
