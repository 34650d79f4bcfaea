import { isFullBuild } from './build.js';

/** Node's string primitives. They work on any `Uint8Array`, and need no view of the range. */
interface StringPrimitives {
  indexOf(this: Uint8Array, bytes: Uint8Array): number;
  latin1Slice(this: Uint8Array, start: number, end: number): string;
  ucs2Slice(this: Uint8Array, start: number, end: number): string;
  utf8Slice(this: Uint8Array, start: number, end: number): string;
  utf8Write(this: Uint8Array, text: string, offset: number, length: number): number;
}

/** What a runtime may offer. Nothing here is needed. */
interface Host {
  Buffer?: { prototype?: StringPrimitives };
  TextDecoder?: typeof TextDecoder;
  TextEncoder?: typeof TextEncoder;
  performance?: { memory?: { jsHeapSizeLimit: number } };
  process?: NodeProcess;
}

export interface NodeProcess {
  versions?: { node?: string };
  getBuiltinModule(name: 'v8'): { getHeapStatistics(): { heap_size_limit: number } };
}

export const host = globalThis as Host;

export const nodeProcess: NodeProcess | undefined = isFullBuild ? host.process : undefined;
export const nodePrimitives: StringPrimitives | undefined = isFullBuild ? findPrimitives() : undefined;

// A stand-in for `Buffer` may have only some of them.
function findPrimitives(): StringPrimitives | undefined {
  const { indexOf, latin1Slice, ucs2Slice, utf8Slice, utf8Write } = host.Buffer?.prototype ?? {};
  const found = { indexOf, latin1Slice, ucs2Slice, utf8Slice, utf8Write };
  return Object.values(found).every(Boolean) ? (found as StringPrimitives) : undefined;
}

/** From Node 24 on, `utf8Slice` is fast on any text, and the young generation is larger. */
export const isNewNode: boolean =
  !!nodeProcess && Number.parseInt(nodeProcess.versions?.node as string, 10) > 22;

/** The built-in class of a value, such as `Uint8Array`, whatever realm made it. */
export const builtinName = (value: unknown): string => ({}).toString.call(value).slice(8, -1);

/** The bytes of a `Uint8Array` or an `ArrayBuffer` of any realm; otherwise `undefined`. */
export function asBytes(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) {
    return value instanceof Uint8Array || builtinName(value) === 'Uint8Array'
      ? (value as Uint8Array)
      : undefined;
  }
  try {
    // A DataView refuses a buffer that is detached, and whatever only poses as one.
    if (builtinName(value).endsWith('ArrayBuffer'))
      return new Uint8Array(new DataView(value as ArrayBuffer).buffer);
  } catch {}
}

/** Whether objects with this prototype are plain data, of this realm or another. */
export const isPlain = (prototype: object | null): boolean =>
  prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype);

/** Whether a property name may be an array index, which objects store apart and list first. */
export const startsWithDigit = (name: string): boolean => (name.charCodeAt(0) ^ 48) < 10;
