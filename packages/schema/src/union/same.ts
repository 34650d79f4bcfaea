/** Whether two values are alike at every depth, as far as can be seen from outside. */
export function isSame(first: unknown, second: unknown, seen = new Map<unknown, unknown>()): boolean {
  if (Object.is(first, second)) return true;
  if (typeof first !== 'object' || typeof second !== 'object' || !first || !second) return false;
  if (Object.getPrototypeOf(first) !== Object.getPrototypeOf(second)) return false;
  if (seen.get(first) === second) return true;
  if (first instanceof Uint8Array) {
    return (
      first.length === (second as Uint8Array).length &&
      first.every((byte, at) => byte === (second as Uint8Array)[at])
    );
  }
  seen.set(first, second);
  const [parts, otherParts] = [partsOf(first, first), partsOf(second, first)];
  return parts.length === otherParts.length && parts.every((part, at) => isSame(part, otherParts[at], seen));
}

/** What a value is made of, with its properties in the order of `model`. */
function partsOf(value: object, model: object): unknown[] {
  if (Array.isArray(value)) return value;
  if (value instanceof Map || value instanceof Set || ArrayBuffer.isView(value)) {
    return Array.from(value as Iterable<unknown>);
  }
  if (value instanceof Date) return [value.getTime()];
  const names = Object.keys(model);
  const parts = names.map((name) => (Object.hasOwn(value, name) ? Reflect.get(value, name) : partsOf));
  // An instance with no properties, such as a URL, may still show what it holds as text.
  const text = !names.length && typeof value.toString === 'function' ? value.toString() : '';
  return [...parts, Object.keys(value).length, text];
}
