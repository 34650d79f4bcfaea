/** The number of bits, and one more for a minus sign. */
export const bitLength = (value: bigint): number => value.toString(2).length;

/** The number nearest to mantissa × 2^exponent, ties to even. */
export function nearestNumber(mantissa: bigint, exponent: number): number {
  // A number keeps 53 bits, and none below 2^-1074. With two more, the last set if anything was
  // dropped, the engine's own rounding is right.
  const scale = Math.max(exponent + bitLength(mantissa) - 56, -1076);
  const dropped = BigInt(scale - exponent);
  const floor = mantissa >> dropped;
  const kept = floor === -(-mantissa >> dropped) ? floor : floor | 1n;
  return kept ? (Number(kept) / 4) * 2 ** (scale + 2) : 0;
}
