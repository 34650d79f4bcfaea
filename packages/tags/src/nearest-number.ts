export const bitLength = (value: bigint): number => (value < 0 ? -value : value).toString(2).length;

/** The number nearest to mantissa × 2^exponent, ties to even. */
export function nearestNumber(mantissa: bigint, exponent: number): number {
  if (!mantissa) return 0;
  const sign = mantissa < 0 ? -1 : 1;
  const size = mantissa < 0 ? -mantissa : mantissa;
  const bits = bitLength(size);
  // A number keeps 53 bits, and none below 2^-1074.
  const dropped = Math.max(bits - 53, -1074 - exponent, 0);
  if (dropped > bits) return sign * 0;
  const kept = size >> BigInt(dropped);
  const twiceRest = BigInt.asUintN(dropped, size) * 2n;
  const roundsUp = twiceRest + (kept & 1n) > 1n << BigInt(dropped);
  return sign * (Number(kept) + Number(roundsUp)) * 2 ** (exponent + dropped);
}
