import { createCodec } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import * as s from '@cborkit/schema';
import { integerOrText, type Label, label, labelList, labelProblem, optionalAt, others } from '../labels.js';
import { own } from '../own.js';
import { bytes, isBytes, plain } from '../plain.js';
import { type Problem, withRules } from '../rules.js';
import { findCurve, findKeyType, keyTypes } from './registry.js';
import type { AnyKey, CoseKey } from './types.js';

export function keyProblem(key: AnyKey): Problem | undefined {
  const type = findKeyType(key.kty);
  if (type && !type.needs.some((names) => names.every((name) => own(key, name) !== undefined))) {
    return [
      'bad-key',
      `a key of type ${type.kty} needs ${type.needs.map((names) => names.join(', ')).join('; or ')}`,
    ];
  }
  const curve = findCurve(own(key, 'crv'));
  if (curve && curve.kty !== key.kty) return ['bad-key', `${curve.name} needs key type ${curve.kty}`];
  return labelProblem(key);
}

function parameter(name: string): s.Schema {
  if (name === 'crv') return label();
  if (name !== 'y') return bytes();
  return plain(
    s.union([s.bytes(), s.boolean()]),
    'bytes or a boolean',
    (y) => typeof y === 'boolean' || isBytes(y),
  );
}

const keyOf = (kty: s.Schema<Label>, labels: Readonly<Record<string, number>>) =>
  s.struct({
    kty: s.field(kty, { key: 1 }),
    kid: optionalAt(2, bytes()),
    alg: optionalAt(3, label()),
    // A public key may have no operation of its own (RFC 9053 section 6.3.1).
    keyOps: optionalAt(4, labelList(Object.hasOwn(labels, 'k') ? 1 : 0)),
    baseIv: optionalAt(5, bytes()),
    ...Object.fromEntries(
      Object.entries(labels).map(([name, key]) => [name, optionalAt(key, parameter(name))]),
    ),
    others: others(),
  });

/**
 * A schema for a COSE_Key (RFC 9052 section 7).
 *
 * @example
 * const key = bind(coseKey()).decode(bytes);
 */
export function coseKey(): s.Schema<CoseKey> {
  const known = keyTypes.map(({ kty, labels }) => keyOf(s.literal(kty), labels));
  return withRules<CoseKey>(s.union([...known, keyOf(integerOrText(), {})]), keyProblem);
}

let bound: s.BoundSchema<CoseKey> | undefined;

/** Keys with no extension, written in the form of RFC 8949 section 4.2.1. */
export const keyCodec = (): s.BoundSchema<CoseKey> =>
  (bound ??= s.bind(coseKey(), createCodec({ extensions: deterministic({ check: false }) })));
