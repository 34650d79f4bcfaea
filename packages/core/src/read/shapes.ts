import { startsWithDigit } from '../runtime.js';
import type { Reader } from './reader.js';

/**
 * A text key at its place in a sequence of keys that was read before. The sequence has passed the
 * codec's checks and holds no duplicate, so a key that continues it needs only its bytes compared.
 */
export class Shape {
  /** The key that last followed this one. */
  next?: Shape;
  /** The key that came instead, when this one was last predicted in vain. */
  rival?: Shape;
  /** The first key of the map that was last read under this one. */
  inner?: Shape;
  /** Every key that has followed this one. */
  children?: Map<string, Shape>;
  /** An object with the keys up to this one, which keeps their layout alive. */
  sample?: object;

  constructor(
    readonly key = '',
    /** The encoded key's length in bytes. */
    readonly size = 0,
    /** The encoded key, with the bytes beyond it shifted out of the last word. */
    readonly words: number[] = [],
  ) {}
}

const maxShapes = 8192;
// A full cache stops learning, and starts afresh only after this many misses: dictionaries cannot thrash it.
const missesUntilReset = maxShapes * 16;

/** Whether the shape's key stands at `start`. */
export function matches(reader: Reader, { size, words }: Shape, start: number): boolean {
  if (start + size > reader.wordLimit) return false;
  const view = reader.view;
  const last = words.length - 1;
  for (let index = 0; index < last; index++) {
    if (view.getInt32(start + index * 4, true) !== words[index]) return false;
  }
  return view.getInt32(start + last * 4, true) << (-size * 8) === words[last];
}

/** Finds or learns the shape for the next key of `object`. `undefined` if the key cannot have one. */
export function nextShape(
  reader: Reader,
  parent: Shape,
  object: object,
  previousStart: number,
): Shape | undefined {
  const start = reader.offset;
  const initial = reader.peek();
  if (initial < 0x60 || initial > 0x78) return;
  // Read ahead of the caller, so it is not charged.
  const { memory } = reader;
  const key = reader.text();
  reader.memory = memory;
  const size = reader.offset - start;
  let shape = parent.children?.get(key);
  if (shape) return matches(reader, shape, start) ? shape : undefined;
  // Objects reorder keys that are integers, and inherited names such as __proto__ cannot be assigned.
  if (startsWithDigit(key)) return;
  if (++reader.shapeCount > missesUntilReset) {
    reader.shapeCount = 0;
    reader.shapes = new Shape();
  }
  if (reader.shapeCount > maxShapes || key in object || reader.offset > reader.wordLimit) return;
  reader.config.read.checkKey?.(start, previousStart, previousStart + parent.size, reader);
  const words = [];
  for (let at = 0; at < size; at += 4) words.push(reader.view.getInt32(start + at, true));
  words[words.length - 1] <<= -size * 8;
  // A property name is interned, and keeps no window of the input alive.
  shape = new Shape(Object.keys({ [key]: 0 })[0], size, words);
  parent.children ??= new Map();
  parent.children.set(shape.key, shape);
  return shape;
}
