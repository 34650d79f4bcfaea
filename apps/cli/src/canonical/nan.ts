import { Initial, toHex } from '@cborkit/core/kit';

/** The bits of exponent and fraction in a float of 2, 4 and 8 bytes. */
const floatLayouts = [
  [5n, 10n],
  [8n, 23n],
  [11n, 52n],
];

/** The narrowest encoding of a NaN that keeps its sign and payload (RFC 8949 section 4.1). */
export function shortestNaN(item: Uint8Array): Uint8Array {
  const [exponent, fraction] = floatLayouts[item[0] - Initial.Float16];
  const bits = BigInt(`0x${toHex(item.subarray(1))}`);
  const payload = BigInt.asUintN(Number(fraction), bits) << (52n - fraction);
  const index = floatLayouts.findIndex(([, size]) => !BigInt.asUintN(Number(52n - size), payload));
  const [newExponent, newFraction] = floatLayouts[index];
  const top = (((bits >> (exponent + fraction)) + 1n) << newExponent) - 1n;
  const narrowed = (top << newFraction) | (payload >> (52n - newFraction));
  return Buffer.from((Initial.Float16 + index).toString(16) + narrowed.toString(16), 'hex');
}
