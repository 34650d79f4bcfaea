const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** The hash of a key that V8 hashes with no secret: a number, a bigint or a very long string. */
export function weakHash(key: unknown): number | undefined {
  if (typeof key === 'string') return key.length > 16383 ? key.length : undefined;
  if (typeof key === 'number') {
    if (key === (key | 0)) {
      let hash = Math.imul(key, 32767) - 1;
      hash = Math.imul(hash ^ (hash >>> 12), 5);
      hash = Math.imul(hash ^ (hash >>> 4), 2057);
      return hash ^ (hash >>> 16);
    }
    bits.setFloat64(0, key);
  } else if (typeof key === 'bigint') bits.setBigUint64(0, key < 0 ? -key : key);
  else return;
  let hash = BigInt.asUintN(64, bits.getBigUint64(0) * 262143n - 1n);
  hash = BigInt.asUintN(64, (hash ^ (hash >> 31n)) * 21n);
  hash = BigInt.asUintN(64, (hash ^ (hash >> 11n)) * 65n);
  return Number((hash ^ (hash >> 22n)) & 0x3fffffffn);
}
