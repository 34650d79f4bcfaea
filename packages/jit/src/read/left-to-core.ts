import { Initial, Major } from '@cborkit/core/kit';

/** Generated functions have large frames, so what nests deeper is left to the core. */
export const maxDepth = 48;

/** Whether the array at `at` starts with numbers that the core has a faster loop for, maybe in nested arrays. */
export function holdsNumbers(view: DataView, at: number, end: number): boolean {
  for (let level = 0, initial = view.getUint8(at); level < 4 && initial >> 5 === Major.Array; level++) {
    const info = initial & 31;
    at += info < 24 ? 1 : 1 + (1 << (info - 24));
    if (!info || info > 26 || at >= end) return false;
    initial = view.getUint8(at);
    if (initial >= Initial.Float16 && initial <= Initial.Float64) return true;
    if (info > 23 && initial >> 5 <= Major.Negative) return true;
  }
  return false;
}
