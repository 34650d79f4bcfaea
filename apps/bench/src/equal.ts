const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** Deep equality in any runtime. The order of keys does not count, nor the subclass of a `Uint8Array`. */
export function equal(a: unknown, b: unknown): boolean {
  if (!isObject(a) || !isObject(b)) return Object.is(a, b);
  if (a instanceof Uint8Array) {
    return b instanceof Uint8Array && a.length === b.length && a.every((byte, index) => byte === b[index]);
  }
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  if (Array.isArray(a)) return a.length === b.length && a.every((item, index) => equal(item, b[index]));
  if (a instanceof Map) return b instanceof Map && equalMaps(a, b);
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && equal(a[key], b[key]))
  );
}

function equalMaps(a: Map<unknown, unknown>, b: Map<unknown, unknown>): boolean {
  const others = [...b];
  const has = (entry: [unknown, unknown], index: number) =>
    equal(entry, others[index]) || others.some((other) => equal(entry, other));
  return a.size === b.size && [...a].every(has);
}
