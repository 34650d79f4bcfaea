const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

const mix = (hash: bigint, shift: bigint) => BigInt.asUintN(64, hash) ^ (BigInt.asUintN(64, hash) >> shift);

/** The hash of a key that V8 hashes with no secret: a number, a bigint or a very long string. */
export function weakHash(key: unknown): number | undefined {
  if (typeof key === 'string' && key.length > 16383) return key.length;
  if (typeof key === 'bigint') bits.setBigUint64(0, key < 0 ? -key : key);
  else if (typeof key !== 'number') return;
  else if (key !== (key | 0)) bits.setFloat64(0, key);
  else {
    let hash = Math.imul(key, 32767) - 1;
    hash = Math.imul(hash ^ (hash >>> 12), 5);
    hash = Math.imul(hash ^ (hash >>> 4), 2057);
    return hash ^ (hash >>> 16);
  }
  return Number(mix(mix(mix(bits.getBigUint64(0) * 262143n - 1n, 31n) * 21n, 11n) * 65n, 22n) & 0x3fffffffn);
}
