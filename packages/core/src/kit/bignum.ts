import { fromHex, toHex } from './hex.js';

// Going through hex is linear, where shifting in byte after byte would be quadratic.

/** The integer that a bignum's bytes stand for (RFC 8949 section 3.4.3). */
export function bignumFromBytes(bytes: Uint8Array, isNegative: boolean): bigint {
  const magnitude = BigInt(`0x0${toHex(bytes)}`);
  return isNegative ? ~magnitude : magnitude;
}

/** A bignum's bytes, with no leading zero. For a negative integer they spell -1 - `value`. */
export function bignumToBytes(value: bigint): Uint8Array<ArrayBuffer> {
  const magnitude = value < 0 ? ~value : value;
  const hex = magnitude ? magnitude.toString(16) : '';
  return fromHex(hex.length % 2 ? `0${hex}` : hex) as Uint8Array<ArrayBuffer>;
}
