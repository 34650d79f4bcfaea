import * as s from '@cborkit/schema';
import { type Confirmation, claimViews } from './confirmation.js';
import { type Label, labelProblem, optionalAt, others } from './labels.js';
import { own } from './own.js';
import { bytes, plain, text } from './plain.js';
import { type Problem, withRules } from './rules.js';

/** The claims of a CBOR Web Token (RFC 8392 section 3.1). Times are seconds since 1970. */
export interface CwtClaims {
  iss?: string;
  sub?: string;
  aud?: string | string[];
  exp?: number;
  nbf?: number;
  iat?: number;
  cti?: Uint8Array;
  /** The key that the presenter must prove to hold (RFC 8747). It is a view of entry 8 of `others`. */
  cnf?: Confirmation;
  /** Every other claim, by its key. */
  others?: Map<Label, unknown>;
}

export const isTexts = (value: unknown): boolean =>
  typeof value === 'string' || (Array.isArray(value) && value.every((each) => typeof each === 'string'));

function claimsProblem(claims: CwtClaims): Problem | undefined {
  for (const name of ['exp', 'nbf', 'iat'] as const) {
    const time = own(claims, name);
    // Every comparison with NaN is false, so such a token would never expire.
    if (typeof time === 'number' && !Number.isFinite(time)) return ['bad-claim', `${name} is ${time}`];
  }
  return labelProblem(claims);
}

/**
 * A schema for the payload of a CBOR Web Token. It judges no claim: `verifyCwt` does.
 *
 * @example
 * const claims = bind(cwtClaims()).decode(payload);
 */
export const cwtClaims = (): s.Schema<CwtClaims> =>
  withRules<CwtClaims>(
    s.struct({
      iss: optionalAt(1, text()),
      sub: optionalAt(2, text()),
      aud: optionalAt(3, plain(s.union([s.text(), s.array(s.text())]), 'text or an array of text', isTexts)),
      exp: optionalAt(4, s.number()),
      nbf: optionalAt(5, s.number()),
      iat: optionalAt(6, s.number()),
      cti: optionalAt(7, bytes()),
      others: others(),
    }),
    claimsProblem,
    { afterReading: claimViews.attach, beforeWriting: claimViews.fold },
  );
