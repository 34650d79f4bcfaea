import { brand, ConfigError } from '@cborkit/core';
import { defineOwn } from '@cborkit/core/kit';
import type { Position } from './model.js';

/** A fault in a schema, with where it stands. */
export class CddlError extends ConfigError {
  /** The name of the source, if it was given one. */
  declare file?: string;
  /** Counted from 1. */
  declare line?: number;
  /** Counted from 1, in UTF-16 code units. */
  declare column?: number;
  /** The defined name that is closest to a misspelt one. */
  declare suggestion?: string;
}

defineOwn(CddlError.prototype, 'name', 'CddlError', false);
brand(CddlError, 'CddlError');

export function schemaError(code: string, message: string, at?: Position, suggestion?: string): CddlError {
  const place = at ? `${at.file === undefined ? '' : `${at.file}:`}${at.line}:${at.column}: ` : '';
  const hint = suggestion === undefined ? '' : `; did you mean ${suggestion}?`;
  const error = new CddlError(place + message + hint, { code });
  return Object.assign(error, { file: at?.file, line: at?.line, column: at?.column, suggestion });
}

/** The candidate that takes the fewest edits to reach, if it is close enough to have been meant. */
export function closest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > 100) return undefined;
  const simplify = (text: string) => text.toLowerCase().replaceAll('_', '-');
  const wanted = simplify(name);
  let best: string | undefined;
  let least = Math.min(Math.floor(name.length / 3), 3) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const edits = countEdits(wanted, simplify(candidate));
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** Insertions, deletions, replacements and swaps of neighbours each count as one edit. */
function countEdits(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, index) => index)];
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      const replaced = rows[i - 1][j - 1] + (from[i - 1] === to[j - 1] ? 0 : 1);
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, replaced);
      const isSwap = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      if (isSwap) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[from.length][to.length];
}
