import { CborError, type Config, type Path, Reader } from '@cborkit/core';
import { blankObject } from '@cborkit/core/kit';
import { matcherOf } from './match/matchers.js';
import { failReport, type Report, reportOf } from './match/report.js';
import { Labelled, noMatch, Run } from './match/run.js';
import type { Rule, Site } from './model.js';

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

// Making a reader takes longer than validating a small item. One that is in use is not in this table.
const idleReaders = new WeakMap<Config, Reader>();

function matchItem(
  rule: Rule,
  bytes: Uint8Array | ArrayBuffer,
  config: Config,
  labels: boolean,
): { value: unknown } | ValidationError {
  const reader = idleReaders.get(config) ?? new Reader(config);
  idleReaders.delete(config);
  let report: Report | undefined;
  try {
    reader.reset(bytes ?? (null as never));
    reader.sequence = blankObject();
    const value = reader.item(() => {
      const run = new Run(reader, labels, labels);
      const result = matcherOf(rule)(run);
      if (result === noMatch) {
        report = reportOf(run, 0);
        failReport(reader, report);
      }
      reader.end();
      return result;
    });
    return { value };
  } catch (error) {
    if (!(error instanceof CborError) || error.code === 'not-bytes') throw error;
    const { file, line, rule: name } = (report?.failure.at ?? rule.at) as Site;
    const { message, code, path = [], offset = 0 } = error;
    return { message, code, path, offset, rule: name, line, ...(file === undefined ? {} : { file }) };
  } finally {
    reader.reset();
    idleReaders.set(config, reader);
  }
}

export function validate(rule: Rule, bytes: Uint8Array | ArrayBuffer, config: Config): Validation {
  const result = matchItem(rule, bytes, config, false);
  return Object.hasOwn(result, 'value') ? { ok: true } : { ok: false, errors: [result as ValidationError] };
}

export function labelsOf(rule: Rule, bytes: Uint8Array | ArrayBuffer, config: Config): Map<number, string> {
  const labels: Labelled[] = [];
  const result = matchItem(rule, bytes, config, true);
  const values = new Set<unknown>([result]);
  for (const value of values) {
    if (value instanceof Labelled && !/^\d+$/.test(value.name)) labels.push(value);
    if (typeof value !== 'object' || !value || ArrayBuffer.isView(value)) continue;
    const parts = value instanceof Map ? [...value.keys(), ...value.values()] : Object.values(value);
    for (const part of parts) if (typeof part === 'object') values.add(part);
  }
  return new Map(labels.sort((a, b) => a.offset - b.offset).map(({ offset, name }) => [offset, name]));
}
