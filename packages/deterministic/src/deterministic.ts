import { checkOptions, type Extension } from '@cborkit/core';
import { allRules, type DeterministicRule, determinism, shortestFloats } from './determinism.js';
import { comparisonOf, type KeyOrder, orderCheck } from './key-order.js';
import { checkShortestBignum, checkShortestFloat, headCheck, verifyBignum } from './shortest-form.js';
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
  // With no order, there is none to check.
  const isRule = (rule: DeterministicRule) =>
    allRules.includes(rule) && (rule !== 'key-order' || options.keyOrder !== 'any');
  const { keyOrder = 'bytewise', check = true } = checkOptions('deterministic', options, {
    keyOrder: typeof options?.keyOrder === 'function' ? Boolean : ['bytewise', 'length-first', 'any'],
    check: (value) => typeof value === 'boolean' || (Array.isArray(value) && value.every(isRule)),
  });
  const sorts = keyOrder !== 'any';
  const checks = (rule: DeterministicRule) =>
    (typeof check === 'boolean' ? check : check.includes(rule)) || undefined;
  const settings = { keyOrder, checks: allRules.filter(checks) };
  const [checksOrder, checksLengths, checksHeads, checksFloats, checksBignums] = allRules.map(checks);
  const checkKey = sorts && checksOrder ? orderCheck(keyOrder) : undefined;
  // Two instances with one key order make the same claims, so beside a preset their checks add up.
  return {
    name: 'deterministic',
    settings,
    replaces: sorts,
    provides: [determinism.of(settings), shortestFloats.of(check !== true && !!checksFloats)],
    options: checkKey ? { duplicateKeys: 'refuse' } : {},
    read: {
      checkKey,
      checkHead: (checksHeads || checksLengths) && headCheck(checksHeads, checksLengths),
      checkFloat: checksFloats && checkShortestFloat,
      checkTag: checksBignums && checkShortestBignum,
    },
    // The core writes shortest forms and definite lengths by itself.
    write: {
      checkTag: checksBignums && verifyBignum,
      ...(sorts && { compareKeys: comparisonOf(keyOrder), object: writeSorted }),
    },
  };
}
