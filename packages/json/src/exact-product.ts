/** The powers of ten that a double holds exactly. */
export const powersOfTen = /* @__PURE__ */ Float64Array.from({ length: 23 }, (_, power) =>
  Number(`1e${power}`),
);

const splitter = 2 ** 27 + 1;

/** What rounding dropped from `product = a * b`, exactly (Dekker's method: half-length factors multiply exactly). */
export function productError(a: number, b: number, product: number): number {
  const aHigh = a * splitter - (a * splitter - a);
  const bHigh = b * splitter - (b * splitter - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
