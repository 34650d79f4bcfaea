import { Initial, Major } from '../major.js';
import type { Reader } from '../read/reader.js';

export type ItemKind =
  | 'uint'
  | 'nint'
  | 'bytes'
  | 'text'
  | 'array'
  | 'map'
  | 'tag'
  | 'bool'
  | 'null'
  | 'undefined'
  | 'simple'
  | 'float'
  | 'invalid';

const majorKinds = ['uint', 'nint', 'bytes', 'text', 'array', 'map', 'tag'] as const;
const simpleKinds = ['bool', 'bool', 'null', 'undefined'] as const;

/** The length of the head that starts with this byte, or 0 if none does. A float is all head. */
export function headSize(initial: number): number {
  const info = initial & 31;
  if (info < 28) return info < 24 ? 1 : 1 + (1 << (info - 24));
  return info === 31 && initial >> 5 >= Major.Bytes && initial >> 5 <= Major.Map ? 1 : 0;
}

/** The kind of the item that starts with this byte. A reserved byte and a break are `'invalid'`. */
export function kindOfInitial(initial: number): ItemKind {
  if (!headSize(initial)) return 'invalid';
  if (initial >> 5 < Major.Simple) return majorKinds[initial >> 5];
  if (initial >= Initial.Float16) return 'float';
  return initial < Initial.False || initial === Initial.LongSimple
    ? 'simple'
    : simpleKinds[initial - Initial.False];
}

/** The major type of the next item, which is not consumed. */
export const nextMajor = (reader: Reader): Major => reader.peek() >> 5;

/** The kind of the next item, which is not consumed. */
export const nextKind = (reader: Reader): ItemKind => kindOfInitial(reader.peek());
