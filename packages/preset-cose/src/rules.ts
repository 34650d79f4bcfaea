import { EncodeError, InvalidError } from '@cborkit/core';
import * as s from '@cborkit/schema';
import { own } from './own.js';

/** A broken rule of the specification. */
export type Problem = readonly [code: string, message: string];

export function refuse(type: typeof InvalidError, problem: Problem | undefined): void {
  if (problem) throw new type(problem[1], { code: problem[0] });
}

interface Steps<Value> {
  /** Runs on what was read, before the rules. */
  afterReading?(value: Value): Value;
  /** Runs on what is to be written, before the rules. */
  beforeWriting?(value: Value): Value;
}

function withoutEmptyOthers<Value extends { others?: Map<unknown, unknown> }>(value: Value): Value {
  if (own(value, 'others')?.size !== 0) return value;
  const { others: _, ...named } = value;
  return named as Value;
}

/**
 * A struct with rules that span its fields. Breaking one is an `InvalidError` when reading and an
 * `EncodeError` when writing. `others` is left out of the result when it is empty.
 */
export function withRules<Value extends object>(
  struct: s.Schema,
  problemOf: (value: NoInfer<Value>) => Problem | undefined,
  steps: Steps<NoInfer<Value>> = {},
): s.Schema<Value> {
  const [afterReading, beforeWriting] = [own(steps, 'afterReading'), own(steps, 'beforeWriting')];
  return s.transform(struct as s.Schema<Value>, {
    expected: 'an object',
    test: (value) => typeof value === 'object' && value !== null,
    decode(fields) {
      const trimmed = withoutEmptyOthers(fields);
      const value = afterReading ? afterReading(trimmed) : trimmed;
      refuse(InvalidError, problemOf(value));
      return value;
    },
    encode(given) {
      const value = beforeWriting ? beforeWriting(given) : given;
      refuse(EncodeError, problemOf(value));
      return value;
    },
  });
}
