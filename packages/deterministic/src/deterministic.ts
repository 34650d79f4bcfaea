import { ConfigError, checkOptions, type Extension } from '@cborkit/core';
import { allRules, type DeterministicRule, determinism, shortestFloats } from './determinism.js';
import { comparisonOf, type KeyOrder, orderCheck } from './key-order.js';
import {
  checkDefiniteLength,
  checkShortestBignum,
  checkShortestDefiniteHead,
  checkShortestFloat,
  checkShortestHead,
} from './shortest-form.js';
import { writeSorted } from './sorted-object.js';

export interface DeterministicOptions {
  /** How map keys are sorted, by their encoded bytes. `any` leaves them as they come. Default: `bytewise`. */
  keyOrder?: KeyOrder | 'any';
  /** The rules that decoding enforces: all (the default), none, or those listed. */
  check?: boolean | readonly DeterministicRule[];
}

/**
 * Deterministic encoding (RFC 8949 section 4.2): written, and checked while decoding.
 * @param options The order of map keys, and which rules decoding enforces.
 * @example
 * const codec = createCodec({ extensions: [deterministic()] });
 * codec.encode({ b: 1, a: 2 }); // the same bytes as { a: 2, b: 1 }
 */
export function deterministic(options: DeterministicOptions = {}): Extension {
  const { keyOrder = 'bytewise', check = true } = checkOptions('deterministic', options, {
    keyOrder: typeof options?.keyOrder === 'function' ? () => true : ['bytewise', 'length-first', 'any'],
    check: (value) =>
      typeof value === 'boolean' || (Array.isArray(value) && value.every((rule) => allRules.includes(rule))),
  });
  const sorts = keyOrder !== 'any';
  const lists = (rule: DeterministicRule) => Array.isArray(check) && check.includes(rule);
  if (!sorts && lists('key-order')) {
    throw new ConfigError('deterministic: checking key-order needs a keyOrder', { code: 'invalid-option' });
  }
  const rules = allRules.filter((rule) => (check === true ? sorts || rule !== 'key-order' : lists(rule)));
  const checks = (rule: DeterministicRule) => rules.includes(rule);
  const checkKey = sorts && checks('key-order') ? orderCheck(keyOrder) : undefined;
  const settings = { keyOrder, checks: rules };
  // Two instances with one key order make the same claims, so beside a preset their checks add up.
  return {
    name: 'deterministic',
    settings,
    provides: [determinism.of(settings), ...(lists('shortest-floats') ? [shortestFloats.of(true)] : [])],
    options: checkKey ? { duplicateKeys: 'refuse' } : {},
    read: {
      checkKey,
      checkHead: headCheck(checks('shortest-heads'), checks('definite-lengths')),
      checkFloat: checks('shortest-floats') ? checkShortestFloat : undefined,
      checkTag: checks('shortest-bignums') ? checkShortestBignum : undefined,
    },
    // The core writes shortest forms and definite lengths by itself.
    write: sorts ? { compareKeys: comparisonOf(keyOrder), object: writeSorted } : {},
  };
}

function headCheck(isShortest: boolean, isDefinite: boolean) {
  if (isShortest) return isDefinite ? checkShortestDefiniteHead : checkShortestHead;
  return isDefinite ? checkDefiniteLength : undefined;
}
