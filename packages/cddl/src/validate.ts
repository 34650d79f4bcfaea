import { CborError, type Config, type Path, type Reader } from '@cborkit/core';
import { labelsIn } from './match/labels.js';

import { matchOrThrow } from './match/report.js';
import { Run } from './match/run.js';
import type { Rule, Site } from './model.js';
import { withReader } from './readers.js';

export interface ValidationError {
  /** What was expected and what was found, and where in the data. */
  readonly message: string;
  readonly code: string;
  /** The keys and indexes that lead to the item, as they are in the data. */
  readonly path: Path;
  /** Where the item starts in the input. */
  readonly offset: number;
  /** The rule that the item does not match, and where the schema says what was expected. */
  readonly rule: string;
  readonly line: number;
  readonly file?: string;
}

export type Validation =
  { readonly ok: true } | { readonly ok: false; readonly errors: readonly ValidationError[] };

function matchItem(
  rule: Rule,
  bytes: Uint8Array | ArrayBuffer,
  config: Config,
  labels: boolean,
): { value: unknown } | ValidationError {
  let site = rule.at as Site;
  function match(reader: Reader): unknown {
    const result = matchOrThrow(new Run(reader, labels, labels), rule, ({ at }) => {
      site = at ?? site;
    });
    reader.end();
    return result;
  }
  try {
    return { value: withReader(config, bytes, (reader) => reader.item(match)) };
  } catch (error) {
    if (!(error instanceof CborError) || error.code === 'not-bytes') throw error;
    const { file, line, rule: name } = site;
    const { message, code, path = [], offset = 0 } = error;
    return { message, code, path, offset, rule: name, line, ...(file === undefined ? {} : { file }) };
  }
}

export function validate(rule: Rule, bytes: Uint8Array | ArrayBuffer, config: Config): Validation {
  const result = matchItem(rule, bytes, config, false);
  return Object.hasOwn(result, 'value') ? { ok: true } : { ok: false, errors: [result as ValidationError] };
}

export const labelsOf = (rule: Rule, bytes: Uint8Array | ArrayBuffer, config: Config): Map<number, string> =>
  labelsIn(matchItem(rule, bytes, config, true));
