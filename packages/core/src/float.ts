export type FloatWidth = 16 | 32 | 64;

const single = /* @__PURE__ */ new Float32Array(1);
const singleBits = /* @__PURE__ */ new Int32Array(/* @__PURE__ */ (() => single.buffer)());

/** The number that the bits of a half float stand for. */
export function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const size =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : ((exponent ? fraction + 1024 : fraction * 2) * (1 << exponent)) / 2 ** 25;
  return bits >> 15 ? -size : size;
}

/** The half float equal to a number that a single float holds, or -1 when there is none. */
export function toHalf(value: number): number {
  single[0] = value;
  const bits = singleBits[0];
  // A half has 13 fewer fraction bits, so this rules out nearly every number at once.
  if (bits & 0x1fff) return -1;
  const sign = (bits >> 16) & 0x8000;
  const exponent = ((bits >> 23) & 255) - 112;
  if (exponent > 30) return exponent === 143 ? sign | 0x7c00 : -1;
  if (exponent > 0) return sign | (exponent << 10) | ((bits >> 13) & 1023);
  const subnormal = Math.abs(value) * 2 ** 24;
  return subnormal % 1 ? -1 : sign | subnormal;
}

/** The narrowest float that holds `value` exactly. */
export function floatWidth(value: number): FloatWidth {
  if (Number.isNaN(value)) return 16;
  if (Math.fround(value) !== value) return 64;
  return toHalf(value) < 0 ? 32 : 16;
}

/** The nearest float of the given width, ties to even. Too large a value becomes an infinity. */
export function roundFloat(value: number, width: FloatWidth): number {
  if (width !== 16) return width === 32 ? Math.fround(value) : value;
  const size = Math.abs(value);
  if (size >= 65520) return value * Infinity;
  if (!size) return value;
  let step = 2 ** -24;
  while (size >= step * 2048) step *= 2;
  // Adding a number whose last bit is worth `step` makes the hardware round there.
  const shift = step * 2 ** 52;
  return Math.sign(value) * (size + shift - shift);
}
