import { TruncatedError } from '@cborkit/core';
import type { ExtensionSpec } from '../spec.js';
import { codecOf, errorOf, fail, samples } from '../subject.js';

/** A stream waits for more bytes only on a `TruncatedError`; any other outcome loses or misreads data. */
export function cutOff(spec: ExtensionSpec): void {
  const codec = codecOf(spec);
  for (const { bytes, hex } of samples(spec, 'decode')) {
    for (let length = 0; length < bytes.length; length++) {
      const what = `decoding the first ${length} bytes of ${hex}`;
      // A view, so that a hook that reaches past the input's end finds bytes there and is caught out.
      const error = errorOf(what, () => codec.decodeFirst(bytes.subarray(0, length)).value);
      if (!(error instanceof TruncatedError)) fail(`${what} threw ${error}, not TruncatedError`, error);
    }
  }
}
