import { asBytes, TypeMismatchError } from '@cborkit/core';

export function bytesOf(input: unknown, expected = 'a Uint8Array'): Uint8Array {
  const bytes = asBytes(input);
  if (!bytes) throw new TypeMismatchError(`expected ${expected}`, { code: 'not-bytes' });
  return bytes;
}
