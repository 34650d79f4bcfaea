import { checkOptions } from '@cborkit/core';
import { any } from '../opaque.js';
import { failSchema, nodeOf, refuseOptions, type Schema } from '../schema.js';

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

/** The property of a struct that keeps its unknown fields. */
export interface Rest<Of extends Schema = Schema> {
  readonly rest: Of;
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
  if (omitEmpty && !node.empty) failSchema('field: omitEmpty needs a schema that has an empty value');
  if (fallback !== undefined) {
    // With omitEmpty, an empty value would come back as the default.
    if (optional || omitEmpty) failSchema('field: a default goes with neither optional nor omitEmpty');
    if (typeof fallback === 'object' && fallback) {
      failSchema('field: every result would share this default; give a function that makes it');
    }
  }
  const presence = optional ? 'optional' : fallback !== undefined || omitEmpty ? 'filled' : 'required';
  return { schema, presence: presence as PresenceOf<Options>, options: own };
}

/** A field that may be absent. */
export const optional: <Output, Input>(
  schema: Schema<Output, Input>,
) => Field<Schema<Output, Input>, 'optional'> = (schema, surplus?: unknown) => {
  refuseOptions(surplus);
  return field(schema, { optional: true });
};

/** Keeps unknown fields, each read by `value`: in a `Map`, or for a struct written as an array, in an array. */
export function rest<Output = unknown, Input = Output>(
  value?: Schema<Output, Input>,
): Rest<Schema<Output, Input>> {
  const schema = value ?? (any() as Schema<Output, Input>);
  nodeOf(schema, 'rest');
  refuseOptions(arguments[1]);
  return { rest: schema };
}
