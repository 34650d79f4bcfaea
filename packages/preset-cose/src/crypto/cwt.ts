import * as s from '@cborkit/schema';
import { type CwtClaims, cwtClaims, isTexts } from '../claims.js';
import { isLabel, type Label, normalLabel, showLabel } from '../labels.js';
import type { ProtectedHeaders } from '../messages/headers.js';
import { own, ownFields } from '../own.js';
import { fail } from './error.js';
import type { Key } from './import-key.js';
import { recipientOptions } from './received.js';
import type { KeySource } from './select-key.js';
import { type SignOptions, sign } from './sign.js';
import type { CustomSigner } from './signatures.js';
import { open, type Verifiable, type VerifyOptions, verifyRules } from './verify.js';

export interface CwtOptions extends VerifyOptions {
  /** `iss` must be this, or one of these. */
  issuer?: string | readonly string[];
  /** `aud` must have this, or one of these. */
  audience?: string | readonly string[];
  /** `sub` must be this. */
  subject?: string;
  /** The time to judge by. Default: now. */
  currentDate?: Date;
  /** By how many seconds the issuer's clock may differ. Default: 0. */
  clockTolerance?: number;
  /** How many seconds may have passed since `iat`, which is then required. */
  maxTokenAge?: number;
  /** The claims that must be present, by a name such as `'exp'` or by their label. */
  requiredClaims?: readonly Label[];
}

export interface VerifiedCwt {
  claims: CwtClaims;
  protectedHeaders: ProtectedHeaders;
}

/** In the order of their labels, from 1. */
const claimNames = ['iss', 'sub', 'aud', 'exp', 'nbf', 'iat', 'cti', 'cnf'] as const;

const isText = (value: unknown) => typeof value === 'string';
const isSeconds = (value: unknown) => Number.isFinite(value) && (value as number) >= 0;

const cwtRules = {
  issuer: isTexts,
  audience: isTexts,
  subject: isText,
  // Every comparison with an invalid date is false, so no token would expire.
  currentDate: (value: unknown) => Number.isFinite((value as Date | null)?.getTime?.()),
  clockTolerance: isSeconds,
  maxTokenAge: isSeconds,
  requiredClaims: (value: unknown) => Array.isArray(value) && value.every(isLabel),
};

let bound: s.BoundSchema<CwtClaims> | undefined;
const claimsCodec = () => (bound ??= s.bind(cwtClaims()));

function checkPresent(claims: CwtClaims, claim: Label): void {
  const label = normalLabel(claim);
  const name = claimNames.find((name, index) => name === label || index + 1 === label);
  if (name ? Object.hasOwn(claims, name) : own(claims, 'others')?.has(label)) return;
  fail(`the token has no claim ${name ?? showLabel(label)}`, {
    code: 'missing-claim',
    path: [name ?? label],
  });
}

function checkParty(
  claims: CwtClaims,
  name: 'iss' | 'sub' | 'aud',
  expected?: string | readonly string[],
): void {
  if (expected === undefined) return;
  checkPresent(claims, name);
  const accepted = [expected].flat();
  if ([claims[name] as string | string[]].flat().some((party) => accepted.includes(party))) return;
  fail(`the token's ${name} is not the expected one`, { code: 'wrong-claim', path: [name] });
}

/** A token is valid from `nbf` on, and up to but not at `exp` (RFC 7519 sections 4.1.4 and 4.1.5). */
function checkTimes(claims: CwtClaims, { currentDate, clockTolerance = 0, maxTokenAge }: CwtOptions): void {
  const now = (currentDate?.getTime() ?? Date.now()) / 1000;
  const { exp = Infinity, nbf = -Infinity, iat = -Infinity } = ownFields(claims);
  if (exp <= now - clockTolerance) fail('the token has expired', { code: 'expired', path: ['exp'] });
  if (nbf > now + clockTolerance)
    fail('the token is not valid yet', { code: 'not-yet-valid', path: ['nbf'] });
  if (iat > now + clockTolerance)
    fail('the token was issued in the future', { code: 'not-yet-valid', path: ['iat'] });
  if (maxTokenAge === undefined) return;
  checkPresent(claims, 'iat');
  if (now - iat > maxTokenAge + clockTolerance)
    fail('the token is too old', { code: 'expired', path: ['iat'] });
}

/**
 * Verifies a CBOR Web Token (RFC 8392) that is signed or has a MAC, and then checks its claims.
 *
 * @param token The message, or its bytes.
 * @param key As for `verify`.
 * @param options Those of `verify`, and what the claims must be. `exp`, `nbf` and `iat` are checked when present.
 * @throws CoseError unless the token verifies and its claims hold.
 * @example
 * const { claims } = await verifyCwt(bytes, publicKey, { algorithms: [-7], issuer, audience });
 */
export async function verifyCwt(
  token: Verifiable,
  key: KeySource,
  options: CwtOptions,
): Promise<VerifiedCwt> {
  const settings = recipientOptions('verifyCwt', options, { ...verifyRules, ...cwtRules });
  const { message, payload } = await open(token, key, settings);
  const claims = claimsCodec().decode(payload);
  for (const claim of settings.requiredClaims ?? []) checkPresent(claims, claim);
  checkParty(claims, 'iss', settings.issuer);
  checkParty(claims, 'sub', settings.subject);
  checkParty(claims, 'aud', settings.audience);
  checkTimes(claims, settings);
  return { claims, protectedHeaders: message.protected };
}

/**
 * Makes a CBOR Web Token, and gives its bytes.
 *
 * @param claims Times are seconds since 1970.
 * @param key As for `sign`.
 * @param options As for `sign`.
 * @example
 * const token = await signCwt({ sub: 'sensor-7', exp: Date.now() / 1000 + 60 }, privateKey, { alg: -7 });
 */
export async function signCwt(
  claims: CwtClaims,
  key: Key | CustomSigner,
  options: SignOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  return sign(claimsCodec().encode(claims), key, options);
}
