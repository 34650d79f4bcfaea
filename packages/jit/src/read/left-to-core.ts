import { Initial, Major } from '@cborkit/core/kit';

/** Generated functions have large frames, so what nests deeper is left to the core. */
export const maxDepth = 48;

/** Whether the array at `at` starts as those do that the core has a faster loop for. */
export function holdsNumbers(view: DataView, at: number, end: number): boolean {
  const info = view.getUint8(at) & 31;
  const firstAt = at + (info < 24 ? 1 : 1 + (1 << (info - 24)));
  if (!info || info > 26 || firstAt >= end) return false;
  const first = view.getUint8(firstAt);
  return (
    (first >= Initial.Float16 && first <= Initial.Float64) || (info > 23 && first >> 5 <= Major.Negative)
  );
}
