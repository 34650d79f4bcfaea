import { checkOptions } from '@cborkit/core';
import { blankObject } from '@cborkit/core/kit';
import { emptyOf } from '../empty.js';
import { asJsonInteger } from '../facets.js';
import { describe } from '../mismatch.js';
import type { Layout } from '../node.js';
import { failSchema, nodeOf, refuseOptions, type Schema } from '../schema.js';
import { type Draft, slotOf } from './layout.js';

export interface FieldOptions<Output = unknown> {
  /** The key on the wire, text or an integer. Default: the property's name. */
  key?: string | number;
  /** The field may be absent, and then so is the property. */
  optional?: boolean;
  /** What an absent field stands for. Anything but a primitive is given as a function that makes it. */
  default?: Exclude<Output, object> | (() => Output);
  /** An empty value is not written. Unless the field is `optional`, an absent one reads as empty. */
  omitEmpty?: boolean;
}

/** Whether a field must be on the wire, is filled in when absent, or stays absent. */
export type Presence = 'required' | 'filled' | 'optional';

/** A schema with its options as a field of a struct. */
export interface Field<Of extends Schema = Schema, When extends Presence = Presence> {
  readonly schema: Of;
  readonly presence: When;
  readonly options: FieldOptions;
}

type PresenceOf<Options> = Options extends { optional: true }
  ? 'optional'
  : Options extends { default: unknown } | { omitEmpty: true }
    ? 'filled'
    : 'required';

/**
 * A struct's field, with options.
 *
 * @param schema What the field holds.
 * @param options Its key on the wire, and what happens when it is absent or empty.
 * @example
 * const Key = s.struct({ type: s.field(s.int(), { key: 1 }) });
 */
export function field<Output, Input, const Options extends FieldOptions<NoInfer<Output>>>(
  schema: Schema<Output, Input>,
  options: Options,
): Field<Schema<Output, Input>, PresenceOf<Options>> {
  const node = nodeOf(schema, 'field');
  const own = checkOptions('field', options, {
    key: (key) => typeof key === 'string' || Number.isSafeInteger(key),
    optional: [true, false],
    default: () => true,
    omitEmpty: [true, false],
  });
  const { optional, default: fallback, omitEmpty } = own;
  if (omitEmpty && !emptyOf(node)) failSchema('field: omitEmpty needs a schema that has an empty value');
  if (fallback !== undefined) {
    // With omitEmpty, an empty value would come back as the default.
    if (optional || omitEmpty) failSchema('field: a default goes with neither optional nor omitEmpty');
    if (typeof fallback === 'object' && fallback) {
      failSchema('field: every result would share this default; give a function that makes it');
    }
  }
  const presence = optional ? 'optional' : fallback !== undefined || omitEmpty ? 'filled' : 'required';
  const made = { schema, presence: presence as PresenceOf<Options>, options: own, addTo };
  return made;
}

function addTo(this: Field, draft: Draft, name: string): void {
  const slot = slotOf(draft, name, this.schema);
  const { key, omitEmpty, default: given } = Object.assign(blankObject(), this.options);
  if (draft.isArray && key !== undefined) failSchema(`struct: ${name} has a key, in an array`);
  const empty = omitEmpty ? emptyOf(slot.node) : undefined;
  const fallback = empty?.make ?? given;
  const fill = typeof fallback === 'function' ? (fallback as () => unknown) : () => fallback;
  draft.slots.push({
    ...slot,
    key: key ?? slot.key,
    isRequired: this.presence === 'required',
    fill: this.presence === 'filled' ? fill : undefined,
    omits: empty?.test,
  });
  if (typeof key === 'number') draft.asInteger = asJsonInteger;
  draft.check = checkFields;
}

function checkFields({ slots, isArray }: Layout): void {
  const keys = new Set<unknown>();
  for (const [index, { name, key, isRequired }] of slots.entries()) {
    if (keys.has(key)) failSchema(`struct: two fields have the key ${describe(key)}`);
    if (isArray && isRequired && index && !slots[index - 1].isRequired) {
      failSchema(`struct: in an array, the required ${name} cannot follow a field that may be absent`);
    }
    keys.add(key);
  }
}

/**
 * A field that may be absent.
 *
 * @param schema The schema of the field when it is present.
 * @example
 * const User = s.struct({ name: s.text(), email: s.optional(s.text()) });
 */
export const optional: <Output, Input>(
  schema: Schema<Output, Input>,
) => Field<Schema<Output, Input>, 'optional'> = (schema, surplus?: unknown) => {
  refuseOptions(surplus);
  return field(schema, { optional: true });
};
