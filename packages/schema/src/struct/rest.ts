import { EncodeError, encodeKeys, type WriteItem, type Writer } from '@cborkit/core';
import { Cost } from '@cborkit/core/kit';
import { spellsInteger, toJson } from '../facets.js';
import { mismatchMessage } from '../mismatch.js';
import type { Keeper, Layout, Node } from '../node.js';
import { isMap, type Properties } from '../objects.js';
import { any } from '../opaque.js';
import { failSchema, nodeOf, refuseOptions, type Schema } from '../schema.js';
import { absent, type Draft, valueIfWritten } from './layout.js';

/** The property of a struct that keeps its unknown fields. */
export interface Rest<Of extends Schema = Schema> {
  readonly rest: Of;
}

/** The unknown fields that a value keeps, if any. */
export const restOf = ({ rest }: Layout, object: Properties): unknown =>
  rest && Object.hasOwn(object, rest.name) ? object[rest.name] : undefined;

export const canKeep = ({ isArray }: Layout, kept: unknown): kept is Map<unknown, unknown> | unknown[] =>
  isArray ? Array.isArray(kept) : isMap(kept);

const wrongKeeper = ({ isArray }: Layout, kept: unknown) =>
  mismatchMessage(isArray ? 'an array' : 'a Map', kept);

function failUnder(writer: Writer, key: unknown, code: string, message: string): never {
  throw writer.under(key, new EncodeError(message, { code }));
}

function checkKeptKey({ keys, asInteger }: Layout, key: unknown, writer: Writer): void {
  if (keys.has(typeof key === 'bigint' ? Number(key) : key)) {
    failUnder(writer, key, 'duplicate-key', 'an unknown field has the key of a known one');
  }
  const changesInJson = typeof key === 'number' ? keys.has(`${key}`) : asInteger && spellsInteger(key);
  if (changesInJson && toJson(writer.config)) {
    failUnder(writer, key, 'ambiguous-value', 'JSON would give this back as another key');
  }
}

/** The unknown fields that an object keeps, which may be none. */
function keptBy(
  layout: Layout,
  object: Properties,
  writer: Writer,
): Map<unknown, unknown> | unknown[] | undefined {
  const kept = restOf(layout, object);
  if (kept === undefined || canKeep(layout, kept)) return kept;
  failUnder(writer, layout.rest?.name, 'type-mismatch', wrongKeeper(layout, kept));
}

type Pending = readonly [key: unknown, name: unknown, value: unknown, write: WriteItem];

const keeper: Keeper = {
  elements: (layout, object, writer) => keptBy(layout, object, writer) as unknown[] | undefined,
  mapWriter(layout, binder) {
    const writes = layout.slots.map((slot) => binder.write(slot.node));
    const writeRest = binder.write(layout.rest?.node as Node);
    return (object, writer) => {
      const kept = keptBy(layout, object, writer) as Map<unknown, unknown> | undefined;
      if (!kept?.size) return false;
      const pending: Pending[] = [];
      for (const [index, slot] of layout.slots.entries()) {
        const value = valueIfWritten(slot, object, writer);
        if (value !== absent) pending.push([slot.key, slot.name, value, writes[index]]);
      }
      for (const [key, value] of kept) {
        checkKeptKey(layout, key, writer);
        pending.push([key, key, value, writeRest]);
      }
      writer.map(pending.length, object);
      for (const key of encodeKeys(
        writer,
        pending.map(([key]) => key),
      )) {
        const [, name, value, write] = pending[key.index];
        writer.key(key);
        try {
          write(value, writer);
        } catch (error) {
          throw writer.under(name, error);
        }
      }
      writer.leave();
      return true;
    };
  },
  validate(layout, object, validator) {
    const { name, node } = layout.rest as NonNullable<Layout['rest']>;
    const kept = restOf(layout, object) ?? (layout.isArray ? [] : new Map());
    if (!canKeep(layout, kept)) return validator.report(wrongKeeper(layout, kept), name);
    if (Array.isArray(kept))
      return Array.from(kept, (value, at) => validator.child(layout.slots.length + at, node, value));
    return new Map(Array.from(kept, ([key, value]) => [key, validator.child(key, node, value)]));
  },
};

/**
 * Keeps a struct's unknown fields: in a `Map`, or for a struct written as an array, in an array.
 *
 * @param value The schema of each unknown field. By default it is `any()`.
 * @example
 * const Header = s.struct({ id: s.int(), others: s.rest() });
 */
export function rest<Output = unknown, Input = Output>(
  value?: Schema<Output, Input>,
): Rest<Schema<Output, Input>> {
  const schema = value ?? (any() as Schema<Output, Input>);
  nodeOf(schema, 'rest');
  refuseOptions(arguments[1]);
  const made = { rest: schema, addTo };
  return made;
}

function addTo(this: Rest, draft: Draft, name: string): void {
  if (draft.rest || draft.unknown)
    failSchema('struct: rest() goes with neither another rest() nor the unknown option');
  draft.rest = { ...keeper, name, node: nodeOf(this.rest, 'rest') };
  draft.refusesUnknown = false;
  draft.cost += Cost.Map;
}
