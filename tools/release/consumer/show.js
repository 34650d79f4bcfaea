/** A decoded value as ASCII text, so that runtimes can be compared. It uses nothing of the packages. */
export function show(value) {
  if (typeof value === 'string') {
    return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u{${unit.charCodeAt(0).toString(16)}}`);
  }
  if (typeof value === 'bigint') return `${value}n`;
  if (Object(value) !== value) return Object.is(value, -0) ? '-0' : `${value}`;
  const parts = Symbol.iterator in value ? [...value] : Object.entries(value);
  // Not the constructor's name, which a bundler may change.
  return `${{}.toString.call(value).slice(8, -1)}(${parts.map(show)})`;
}
