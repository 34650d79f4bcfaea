import { CborError, decode, encode } from '@cborkit/core';
import { keyCodec } from './keys/schema.js';
import type { CoseKey } from './keys/types.js';
import { isLabel, type Label } from './labels.js';
import { ownFields } from './own.js';
import { isBytes } from './plain.js';
import { defineViews } from './views.js';

/** The `cnf` claim: how to know the key that the presenter of a token must prove to hold (RFC 8747 section 3). */
export interface Confirmation {
  readonly key?: CoseKey;
  /** An `Encrypt0` or an `Encrypt` that holds the key, as the codec decoded it. */
  readonly encryptedKey?: unknown;
  readonly kid?: Uint8Array;
  /** The key's SHA-256 thumbprint (RFC 9679 section 5.6). */
  readonly ckt?: Uint8Array;
  /** Every other method, by its label. */
  readonly others?: ReadonlyMap<Label, unknown>;
}

const methods = [
  ['key', 1],
  ['encryptedKey', 2],
  ['kid', 3],
  ['ckt', 5],
] as const;

const hasValidBytes = (cnf: Confirmation) =>
  [cnf.kid, cnf.ckt].every((value) => value === undefined || isBytes(value));

/** A map whose keys are all text decodes as an object. */
function asMap(value: unknown): Map<unknown, unknown> | undefined {
  if (value instanceof Map) return new Map(value);
  const isObject = typeof value === 'object' && value && Object.getPrototypeOf(value) === Object.prototype;
  return isObject ? new Map(Object.entries(value)) : undefined;
}

function fromWire(value: unknown): Confirmation | undefined {
  const others = asMap(value);
  if (!others || ![...others.keys()].every(isLabel)) return undefined;
  const cnf: Record<string, unknown> = {};
  for (const [name, label] of methods) {
    if (!others.has(label)) continue;
    const method = others.get(label);
    others.delete(label);
    try {
      cnf[name] = name === 'key' ? Object.freeze(keyCodec().decode(encode(method))) : method;
    } catch (error) {
      if (error instanceof CborError) return undefined;
      throw error;
    }
  }
  if (others.size) cnf.others = others;
  return hasValidBytes(ownFields(cnf)) ? cnf : undefined;
}

function toWire(value: unknown): Map<unknown, unknown> | undefined {
  const cnf = ownFields(value as Confirmation);
  const names = Object.keys(cnf);
  const isKnown = (name: string) => name === 'others' || methods.some(([known]) => known === name);
  if (
    value instanceof Map ||
    typeof value !== 'object' ||
    !value ||
    !names.every(isKnown) ||
    !hasValidBytes(cnf)
  ) {
    return undefined;
  }
  const wire = new Map<unknown, unknown>();
  for (const [name, label] of methods) {
    if (cnf[name] !== undefined)
      wire.set(label, name === 'key' ? decode(keyCodec().encode(cnf.key as CoseKey)) : cnf[name]);
  }
  for (const [label, method] of cnf.others ?? []) {
    if (wire.has(label)) return undefined;
    wire.set(label, method);
  }
  return wire;
}

export const claimViews = /* @__PURE__ */ defineViews('bad-claim', [
  { name: 'cnf', label: 8, expected: 'a valid key, encryptedKey, kid or ckt', fromWire, toWire },
]);
