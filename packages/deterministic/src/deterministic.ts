import { ConfigError, checkOptions, type Extension } from '@cborkit/core';
import { comparisonOf, type KeyOrder, orderCheck } from './key-order.js';
import {
  checkDefiniteLength,
  checkShortestBignum,
  checkShortestDefiniteHead,
  checkShortestFloat,
  checkShortestHead,
} from './shortest-form.js';
import { sortedObjectWriter } from './sorted-object.js';

const allRules = [
  'key-order',
  'definite-lengths',
  'shortest-heads',
  'shortest-floats',
  'shortest-bignums',
] as const;

export type DeterministicRule = (typeof allRules)[number];

export interface DeterministicOptions {
  /** How map keys are sorted, by their encoded bytes. `any` leaves them as they come. Default: `bytewise`. */
  keyOrder?: KeyOrder | 'any';
  /** The rules that decoding enforces: all (the default), none, or those listed. */
  check?: boolean | readonly DeterministicRule[];
}

/** Deterministic encoding (RFC 8949 section 4.2): written, and checked while decoding. */
export function deterministic(options: DeterministicOptions = {}): Extension {
  checkOptions('deterministic', options, {
    keyOrder: typeof options?.keyOrder === 'function' ? () => true : ['bytewise', 'length-first', 'any'],
    check: (value) =>
      typeof value === 'boolean' || (Array.isArray(value) && value.every((rule) => allRules.includes(rule))),
  });
  const { keyOrder = 'bytewise', check = true } = options;
  const checks = (rule: DeterministicRule) => (typeof check === 'boolean' ? check : check.includes(rule));
  if (keyOrder === 'any' && check !== true && checks('key-order')) {
    throw new ConfigError('deterministic: checking key-order needs a keyOrder', { code: 'invalid-option' });
  }
  const checkKey = keyOrder !== 'any' && checks('key-order') ? orderCheck(keyOrder) : undefined;
  return {
    name: 'deterministic',
    options: checkKey ? { duplicateKeys: 'refuse' } : {},
    read: {
      checkKey,
      checkHead: headCheck(checks('shortest-heads'), checks('definite-lengths')),
      checkFloat: checks('shortest-floats') ? checkShortestFloat : undefined,
      checkTag: checks('shortest-bignums') ? checkShortestBignum : undefined,
    },
    // The core writes shortest forms and definite lengths by itself.
    write:
      keyOrder === 'any'
        ? {}
        : { compareKeys: comparisonOf(keyOrder), object: sortedObjectWriter(typeof keyOrder === 'string') },
  };
}

function headCheck(isShortest: boolean, isDefinite: boolean) {
  if (isShortest) return isDefinite ? checkShortestDefiniteHead : checkShortestHead;
  return isDefinite ? checkDefiniteLength : undefined;
}
