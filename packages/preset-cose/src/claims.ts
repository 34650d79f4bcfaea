import * as s from '@cborkit/schema';
import { type Label, labelProblem, optionalAt } from './labels.js';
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
  /** Every other claim, by its key. */
  others?: Map<Label, unknown>;
}

function claimsProblem(claims: CwtClaims): Problem | undefined {
  for (const name of ['exp', 'nbf', 'iat'] as const) {
    const time = claims[name];
    // Every comparison with NaN is false, so such a token would never expire.
    if (typeof time === 'number' && !Number.isFinite(time)) return ['bad-claim', `${name} is ${time}`];
  }
  return labelProblem(claims);
}

/** A schema for the payload of a CBOR Web Token. */
export const cwtClaims = (): s.Schema<CwtClaims> =>
  withRules(
    s.struct({
      iss: optionalAt(1, s.text()),
      sub: optionalAt(2, s.text()),
      aud: optionalAt(3, s.union([s.text(), s.array(s.text())])),
      exp: optionalAt(4, s.number()),
      nbf: optionalAt(5, s.number()),
      iat: optionalAt(6, s.number()),
      cti: optionalAt(7, s.bytes()),
      others: s.rest(),
    }),
    claimsProblem,
  );
