/** The double nearest to `mantissa * 2 ** exponent`, ties to even, rounded once. */
export function scaleExactly(mantissa: bigint, exponent: number): number {
  if (!mantissa) return 0;
  const bits = mantissa.toString(2).length;
  // A double keeps 53 bits, and none below 2^-1074.
  const dropped = Math.max(bits - 53, -1074 - exponent, 0);
  if (dropped > bits) return 0;
  let kept = mantissa >> BigInt(dropped);
  const twiceRest = (mantissa - (kept << BigInt(dropped))) * 2n;
  const step = 1n << BigInt(dropped);
  if (twiceRest > step || (twiceRest === step && kept & 1n)) kept++;
  // In two steps, since a power of two near the ends of the range may not be exact.
  const scale = exponent + dropped;
  const half = Math.trunc(scale / 2);
  return scale > 1023 ? Infinity : Number(kept) * 2 ** half * 2 ** (scale - half);
}
