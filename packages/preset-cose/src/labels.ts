import * as s from '@cborkit/schema';
import type { Problem } from './rules.js';

/** A map key, or the identifier of an algorithm, a curve or a key type. */
export type Label = number | bigint | string;

export const label = (): s.Schema<Label> => s.union([s.anyInt(), s.text()]);

/** A field that may be absent, under an integer label. */
export const optionalAt = <Output, Input>(key: number, schema: s.Schema<Output, Input>) =>
  s.field(schema, { key, optional: true });

const isLabel = (value: unknown) =>
  typeof value === 'string' || typeof value === 'bigint' || Number.isSafeInteger(value);

/** RFC 9052 section 1.5: labels are integers or text. */
export function labelProblem({ others }: { others?: ReadonlyMap<unknown, unknown> }): Problem | undefined {
  if (others instanceof Map && ![...others.keys()].every(isLabel)) {
    return ['bad-label', 'a label must be an integer or text'];
  }
}
