import { EncodeError, InvalidError } from '@cborkit/core';
import * as s from '@cborkit/schema';

/** A broken rule of the specification. */
export type Problem = readonly [code: string, message: string];

export function refuse(type: typeof InvalidError, problem: Problem | undefined): void {
  if (problem) throw new type(problem[1], { code: problem[0] });
}

/**
 * A struct with rules that span its fields. Breaking one is an `InvalidError` when reading and an
 * `EncodeError` when writing. `others` is left out of the result when it is empty.
 */
export function withRules<Value extends object>(
  struct: s.Schema,
  problemOf: (value: NoInfer<Value>) => Problem | undefined,
): s.Schema<Value> {
  return s.transform(struct as s.Schema<Value & { others?: Map<unknown, unknown> }>, {
    expected: 'an object',
    test: (value) => typeof value === 'object' && value !== null,
    decode({ ...value }) {
      if (!value.others?.size) delete value.others;
      refuse(InvalidError, problemOf(value));
      return value as Value;
    },
    encode(value) {
      refuse(EncodeError, problemOf(value));
      return value;
    },
  });
}
