/** Node's string primitives. They work on any `Uint8Array`, and need no view of the range. */
interface StringPrimitives {
  latin1Slice?(this: Uint8Array, start: number, end: number): string;
  ucs2Slice?(this: Uint8Array, start: number, end: number): string;
  utf8Slice?(this: Uint8Array, start: number, end: number): string;
  includes?(this: Uint8Array, byte: number): boolean;
  utf8Write?(this: Uint8Array, text: string, offset: number, length: number): number;
}

export const { includes, latin1Slice, ucs2Slice, utf8Slice, utf8Write }: StringPrimitives =
  (globalThis as { Buffer?: { prototype: StringPrimitives } }).Buffer?.prototype ?? {};

/** From Node 24 on, and in runtimes that pose as it, `utf8Slice` is fast on any text. */
export const hasFastUtf8: boolean =
  Number.parseInt(
    (globalThis as { process?: { versions?: { node?: string } } }).process?.versions?.node ?? '',
    10,
  ) >= 24;

/** The built-in class of a value, such as `Uint8Array`, whatever realm made it. */
export const builtinName = (value: unknown): string => ({}).toString.call(value).slice(8, -1);

/** The bytes of a `Uint8Array` or an `ArrayBuffer` of any realm; otherwise `undefined`. */
export function asBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) return value;
  const name = builtinName(value);
  if (name === 'Uint8Array') return value as Uint8Array;
  return name.endsWith('ArrayBuffer') ? new Uint8Array(value as ArrayBuffer) : undefined;
}

/** Whether objects with this prototype are plain data, of this realm or another. */
export const isPlain = (prototype: object | null): boolean =>
  prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype);

/** Whether a property name may be an array index, which objects store apart and list first. */
export const startsWithDigit = (name: string): boolean => (name.charCodeAt(0) ^ 48) < 10;
