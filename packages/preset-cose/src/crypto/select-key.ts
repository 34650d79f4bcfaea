import { asBytes, CborError, compareBytes } from '@cborkit/core';
import type { HeaderParameters } from '../messages/headers.js';
import { own } from '../own.js';
import { fail } from './error.js';
import { asCoseKey, isCryptoKey, type Key } from './import-key.js';
import { type CustomVerifier, callHook, isVerifier } from './signatures.js';

type Keys<One> = One | readonly One[] | { readonly keys: readonly One[] };

/**
 * One key; a set of keys, of which those with the message's `kid` are tried; or a function that finds
 * either from the message's headers, which are not yet verified.
 */
export type KeySource<One = Key | CustomVerifier> =
  Keys<One> | ((headers: HeaderParameters) => Keys<One> | undefined | Promise<Keys<One> | undefined>);

/** From the least to the most telling. Of several failed attempts, the most telling is reported. */
const attemptCodes = [
  'algorithm-not-allowed',
  'wrong-algorithm',
  'no-key',
  'bad-jwk',
  'bad-key',
  'key-mismatch',
  'unsupported-algorithm',
  'unknown-crit',
  'wrong-typ',
  'bad-iv',
  'bad-signature',
  'bad-ciphertext',
];

/** The result of the first attempt that succeeds. There must be at least one candidate. */
export async function firstSuccess<Candidate, Result>(
  candidates: readonly Candidate[],
  attempt: (candidate: Candidate) => Promise<Result>,
): Promise<Result> {
  let failure: CborError | undefined;
  for (const candidate of candidates) {
    try {
      return await attempt(candidate);
    } catch (error) {
      const rank = error instanceof CborError ? attemptCodes.indexOf(error.code) : -1;
      if (rank < 0) throw error;
      if (!failure || rank > attemptCodes.indexOf(failure.code)) failure = error as CborError;
    }
  }
  throw failure;
}

/** A key of a set that is malformed or not understood is passed over (RFC 9052 section 7). */
function hasKid(key: Key | CustomVerifier, kid: Uint8Array): boolean {
  if (isCryptoKey(key) || isVerifier(key)) return true;
  try {
    const keyKid = asBytes(asCoseKey(key).kid);
    return !!keyKid && !compareBytes(keyKid, kid);
  } catch {
    return false;
  }
}

/** The keys to try for a layer with these headers. */
export async function selectKeys<One extends Key | CustomVerifier>(
  source: KeySource<One>,
  headers: HeaderParameters,
): Promise<readonly One[]> {
  const kid = own(headers, 'kid');
  const found = typeof source === 'function' ? await callHook('key function', () => source(headers)) : source;
  const set = found && (Array.isArray(found) ? found : own(found as { keys: unknown }, 'keys'));
  if (found && !Array.isArray(set)) return [found as One];
  const keys = ((set ?? []) as One[]).filter((key) => !kid || hasKid(key, kid));
  return keys.length ? keys : fail('no key matches the message', { code: 'no-key' });
}
