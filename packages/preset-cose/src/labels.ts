import * as s from '@cborkit/schema';
import { own } from './own.js';
import { plain } from './plain.js';
import type { Problem } from './rules.js';

/** A map key, or the identifier of an algorithm, a curve or a key type. */
export type Label = number | bigint | string;

export const isLabel = (value: unknown): value is Label =>
  typeof value === 'string' || typeof value === 'bigint' || Number.isSafeInteger(value);

/** A label as it decodes, so that `1n` and `1` compare as equal. */
export const normalLabel = <Given>(label: Given): Given | number =>
  typeof label === 'bigint' && Number.isSafeInteger(Number(label)) ? Number(label) : label;

export const integerOrText = (): s.Schema<Label> => s.union([s.anyInt(), s.text()]);

export const label = (): s.Schema<Label> => plain(integerOrText(), 'an integer or text', isLabel);

export const labelList = (min: number): s.Schema<Label[]> => s.array(label(), { min }) as s.Schema<Label[]>;

/** A field that may be absent, under an integer label. */
export const optionalAt = <Output, Input>(key: number, schema: s.Schema<Output, Input>) =>
  s.field(schema, { key, optional: true });

/** The entries that have no field of their own. */
export const others = () => s.rest(plain(s.any(), 'any item', () => true));

/** RFC 9052 section 1.5: labels are integers or text. */
export function labelProblem(map: { others?: ReadonlyMap<unknown, unknown> }): Problem | undefined {
  const others = own(map, 'others');
  if (!(others instanceof Map)) return undefined;
  for (const key of others.keys())
    if (!isLabel(key)) return ['bad-label', 'a label must be an integer or text'];
}
