import { asBytes, compareBytes } from '@cborkit/core';
import { headSize } from '@cborkit/core/kit';
import { noMatch } from '../match/run.js';
import type { EmbeddedType } from '../model.js';
import { lowererOf } from './lowerers.js';
import { isPlainObject, type Lowerer, Lowering } from './lowering.js';

/** Gives the original bytes if they still stand for the value, since a hash or a signature may depend on them. */
export function embeddedLowerer(type: EmbeddedType): Lowerer {
  const lower = lowererOf(type.content);

  function bytesOf(lowering: Lowering, value: unknown): Uint8Array | typeof noMatch {
    const item = lower(lowering, value);
    if (item === noMatch) return noMatch;
    if (type.isSequence && !Array.isArray(item)) return lowering.mismatch(type, value, 'an array');
    const bytes = lowering.encode(item);
    if (!type.isSequence) return bytes;
    return bytes.slice(headSize(bytes[0]));
  }

  return (lowering, given) => {
    if (
      !isPlainObject(given) ||
      !Object.hasOwn(given, 'value') ||
      Object.keys(given).some((key) => key !== 'value' && key !== 'bytes')
    ) {
      return lowering.mismatch(type, given, 'an object with a value, and perhaps its bytes');
    }
    const bytes = bytesOf(lowering, given.value);
    if (bytes === noMatch) return lowering.under('value', 0);
    if (lowering.isComparing || !Object.hasOwn(given, 'bytes') || given.bytes === undefined) return bytes;
    const original = asBytes(given.bytes);
    if (original && !compareBytes(original, bytes)) return original;
    const decoded = original
      ? (lowering.readBack(type, original, true) as { value: unknown } | typeof noMatch)
      : noMatch;
    if (decoded === noMatch)
      return lowering.refuse('bad-original', () => 'the original bytes do not match the schema', 2, 'bytes');
    const comparison = new Lowering(lowering.config, true);
    const was = bytesOf(comparison, decoded.value);
    if (was === noMatch) return bytes;
    if (!compareBytes(was, bytes)) return original;
    // Originals nested in the value can make the two differ, though the value has not changed.
    const is = bytesOf(comparison, given.value);
    return is !== noMatch && !compareBytes(was, is) ? original : bytes;
  };
}
