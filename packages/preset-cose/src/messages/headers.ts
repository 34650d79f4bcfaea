import * as s from '@cborkit/schema';
import { type Label, label, labelProblem, optionalAt } from '../labels.js';
import { type Problem, withRules } from '../rules.js';

/** One bucket of header parameters (RFC 9052 section 3.1). */
export interface HeaderParameters {
  alg?: Label;
  /** The labels that a recipient must understand. */
  crit?: Label[];
  contentType?: number | string;
  kid?: Uint8Array;
  iv?: Uint8Array<ArrayBuffer>;
  partialIv?: Uint8Array;
  /** Every other parameter, by its label. */
  others?: Map<Label, unknown>;
}

export interface ProtectedHeaders extends HeaderParameters {
  /** The bucket as it was received. When present, these bytes are what is signed and written. */
  bytes?: Uint8Array;
}

/** What every message, signer and recipient starts with. */
export interface Layer {
  protected?: ProtectedHeaders;
  unprotected?: HeaderParameters;
}

/** In the order of their labels, from 1. */
const names = ['alg', 'crit', 'contentType', 'kid', 'iv', 'partialIv'] as const;

export const headerParameters = (): s.Schema<HeaderParameters> =>
  withRules(
    s.struct({
      alg: optionalAt(1, label()),
      crit: optionalAt(2, s.array(label(), { min: 1 })),
      contentType: optionalAt(3, s.union([s.uint(), s.text()])),
      kid: optionalAt(4, s.bytes()),
      iv: optionalAt(5, s.bytes()),
      partialIv: optionalAt(6, s.bytes()),
      others: s.rest(),
    }),
    labelProblem,
  );

/** As text, so that `1` and `1n` are one label and `'1'` is another. */
const spell = (label: Label) => (typeof label === 'string' ? JSON.stringify(label) : `${label}`);

export const labelsOf = (headers: HeaderParameters = {}): string[] => [
  ...names.flatMap((name, index) => (headers[name] === undefined ? [] : `${index + 1}`)),
  ...Array.from(headers.others instanceof Map ? headers.others.keys() : [], spell),
];

/** The rules of RFC 9052 sections 3 and 3.1 that span both buckets. */
export function layerProblem(layer: Layer): Problem | undefined {
  const covered = new Set(labelsOf(layer.protected));
  const repeated = labelsOf(layer.unprotected).find((label) => covered.has(label));
  if (repeated)
    return ['duplicate-header', `label ${repeated.slice(0, 40)} is both protected and unprotected`];
  if (layer.unprotected?.crit) return ['bad-crit', 'crit must be protected'];
  if (layer.protected?.crit?.some((label) => !covered.has(spell(label)))) {
    return ['bad-crit', 'crit lists a label that is not in the protected headers'];
  }
  const has = (name: 'iv' | 'partialIv') => layer.protected?.[name] ?? layer.unprotected?.[name];
  if (has('iv') && has('partialIv')) return ['two-ivs', 'iv and partialIv exclude each other'];
}
