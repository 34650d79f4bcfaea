import * as s from '@cborkit/schema';
import { type Label, label, labelProblem, optionalAt } from '../labels.js';
import { type Problem, withRules } from '../rules.js';
import { curves, keyTypes } from './registry.js';
import type { AnyKey, CoseKey } from './types.js';

export function keyProblem(key: AnyKey): Problem | undefined {
  const type = keyTypes.find(({ kty }) => kty === Number(key.kty) && typeof key.kty !== 'string');
  if (type && !type.needs.some((names) => names.every((name) => key[name] !== undefined))) {
    return [
      'bad-key',
      `a key of type ${type.kty} needs ${type.needs.map((names) => names.join(', ')).join('; or ')}`,
    ];
  }
  const curve = curves.find(({ crv }) => crv === key.crv);
  if (curve && curve.kty !== key.kty) return ['bad-key', `${curve.name} needs key type ${curve.kty}`];
  return labelProblem(key);
}

function parameter(name: string): s.Schema {
  if (name === 'crv') return label();
  return name === 'y' ? s.union([s.bytes(), s.boolean()]) : s.bytes();
}

const keyOf = (kty: s.Schema<Label>, labels: Readonly<Record<string, number>>) =>
  s.struct({
    kty: s.field(kty, { key: 1 }),
    kid: optionalAt(2, s.bytes()),
    alg: optionalAt(3, label()),
    keyOps: optionalAt(4, s.array(label(), { min: 1 })),
    baseIv: optionalAt(5, s.bytes()),
    ...Object.fromEntries(
      Object.entries(labels).map(([name, key]) => [name, optionalAt(key, parameter(name))]),
    ),
    others: s.rest(),
  });

/** A schema for a COSE_Key (RFC 9052 section 7). */
export function coseKey(): s.Schema<CoseKey> {
  const known = keyTypes.map(({ kty, labels }) => keyOf(s.literal(kty), labels));
  return withRules<CoseKey>(s.union([...known, keyOf(label(), {})]), keyProblem);
}
