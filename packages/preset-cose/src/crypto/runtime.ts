import { CborError } from '@cborkit/core';
import { fail } from './error.js';

export type Bytes = Uint8Array<ArrayBuffer>;

/** Looked up when it is needed, so that the package loads without it. */
export function webCrypto(): Crypto {
  const { crypto } = globalThis;
  return crypto?.subtle ? crypto : fail('this runtime has no WebCrypto', { code: 'unsupported-algorithm' });
}

/** Runs a step of WebCrypto, and gives its failure a type. */
export async function withSubtle<Result>(
  what: string,
  step: (subtle: SubtleCrypto) => Promise<Result>,
): Promise<Result> {
  const { subtle } = webCrypto();
  try {
    return await step(subtle);
  } catch (cause) {
    if (cause instanceof CborError) throw cause;
    const { name, message } = cause as Error;
    // Chromium reports that it lacks AES-192 as an OperationError.
    if (name === 'NotSupportedError' || /not supported/.test(message)) {
      fail(`this runtime's WebCrypto lacks ${what}`, { code: 'unsupported-algorithm', cause });
    }
    fail(`WebCrypto refuses the key for ${what}: ${message}`, { code: 'bad-key', cause });
  }
}

/** WebCrypto takes no view of shared memory. */
export const unshared = (bytes: Uint8Array): Bytes => new Uint8Array(bytes);
