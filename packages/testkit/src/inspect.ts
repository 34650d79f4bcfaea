import { toHex } from './hex.js';

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/**
 * A value as text, used both to compare and to report. It tells apart classes, `-0` and `0`, and
 * `1` and `1n`. The order of properties and of `Map` and `Set` entries does not count.
 */
export function render(value: unknown, ancestors: readonly unknown[] = []): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (!isObject(value)) return Object.is(value, -0) ? '-0' : String(value);
  if (ancestors.includes(value)) return '(cycle)';
  const inner = (child: unknown) => render(child, [...ancestors, value]);
  const name = Object.getPrototypeOf(value)?.constructor?.name ?? 'Object';
  if (Array.isArray(value)) return `${name === 'Array' ? '' : name}[${Array.from(value, inner).join(', ')}]`;
  if (value instanceof ArrayBuffer) return `${name}(${toHex(new Uint8Array(value))})`;
  if (ArrayBuffer.isView(value)) {
    return `${name}(${toHex(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))})`;
  }
  if (value instanceof Date) return `${name}(${value.toJSON()})`;
  const parts = Object.entries(value).map(([key, child]) => `${JSON.stringify(key)}: ${inner(child)}`);
  if (value instanceof Map) for (const [key, child] of value) parts.push(`${inner(key)} => ${inner(child)}`);
  if (value instanceof Set) for (const child of value) parts.push(inner(child));
  // A class such as URL keeps its state private, and shows it only as text.
  const { toString: describe } = value;
  if (name !== 'Object' && typeof describe === 'function' && describe !== Object.prototype.toString) {
    parts.push(describe.call(value));
  }
  return `${name === 'Object' ? '' : `${name} `}{${parts.sort().join(', ')}}`;
}

/** Every object in a value that its receiver could change. */
export function mutableParts(value: unknown): object[] {
  const found = new Set<unknown>([value]);
  for (const part of found) {
    if (!isObject(part) || ArrayBuffer.isView(part)) continue;
    for (const child of Object.values(part)) found.add(child);
    if (part instanceof Map) for (const key of part.keys()) found.add(key);
    if (part instanceof Map || part instanceof Set) for (const child of part.values()) found.add(child);
  }
  // Freezing does not protect what these classes hold.
  const hasSlots = (part: object) => part instanceof Map || part instanceof Set || part instanceof Date;
  return [...found].filter(isObject).filter((part) => hasSlots(part) || !Object.isFrozen(part));
}

/** The fewest bytes that the buffers, strings and slots in a value can take. Views of `input`, and what is frozen, are free. */
export function leastSize(value: unknown, input: ArrayBufferLike): number {
  const sizeOfLeaf = (leaf: unknown) => (typeof leaf === 'string' ? leaf.length : 0);
  const buffers = new Set<ArrayBufferLike>();
  let size = sizeOfLeaf(value);
  for (const part of mutableParts(value)) {
    if (ArrayBuffer.isView(part) || part instanceof ArrayBuffer) {
      const buffer = part instanceof ArrayBuffer ? part : part.buffer;
      if (buffer !== input && !buffers.has(buffer)) size += part.byteLength;
      buffers.add(buffer);
      continue;
    }
    const children = part instanceof Map || part instanceof Set ? [...part.values()] : Object.values(part);
    // Equal strings may be one string.
    for (const child of new Set(children)) size += sizeOfLeaf(child);
    size += children.length * 4;
  }
  return size;
}
