import { Major } from '../major.js';
import { defineOwn } from '../own.js';
import { startsWithDigit } from '../runtime.js';
import { maxNewKeys } from './layouts.js';
import { finishMap } from './map.js';
import { Cost } from './memory.js';
import { firstPlaces } from './prepared.js';
import { readQuickly } from './quick.js';
import type { Reader } from './reader.js';

/**
 * A text key at its place in a sequence of keys that was read before. The sequence has passed the
 * codec's checks and holds no duplicate, so a key that continues it needs only its bytes compared.
 */
export class Shape {
  /** The newest of the keys that have followed this one. */
  next: Shape | undefined;
  /** An object with the keys up to this one, which keeps their layout alive. */
  sample: object | undefined;

  constructor(
    readonly key = '',
    /** The encoded key's length in bytes. */
    readonly size = 0,
    /** The encoded key, with the bytes beyond it shifted out of the last word. */
    readonly words: number[] = [],
    /** The key that was learned for this place before this one. */
    readonly rival?: Shape,
  ) {}
}

// A map with more keys, or a place that has held more keys, belongs to a dictionary.
const maxKeys = 128;
const maxRivals = 16;
const maxShapes = 16384;
// With the new keys of one item, these stay below what layouts.ts says that V8 shares.
const maxFirstKeys = 640;

/** Reads an open map into an object. Fast while the keys come as they did before: each costs a few word comparisons. */
export function readRecord(reader: Reader, count: number): object {
  const object: Record<string, unknown> = {};
  const { view, wordLimit } = reader;
  let previous: Shape | undefined;
  let previousStart = 0;
  let index = 0;
  for (; count < 0 ? reader.more(count, index, true) : index < count; index++) {
    const start = reader.offset;
    let shape: Shape | undefined;
    if (start < wordLimit && count < maxKeys && index < maxKeys) {
      const place = previous ?? firstPlace(reader, view.getUint16(start) % firstPlaces);
      shape = place.next;
      while (shape !== undefined && !matches(shape, view, start, wordLimit)) shape = shape.rival;
      shape ??= learn(reader, place, previousStart, object);
    }
    if (shape === undefined) {
      reader.offset = start;
      const previousEnd = previousStart + (previous?.size ?? 0);
      return finishMap(
        reader,
        readQuickly,
        readQuickly,
        count,
        undefined,
        object,
        index,
        true,
        previousStart,
        previousEnd,
      );
    }
    reader.offset = start + shape.size;
    try {
      object[shape.key] = readQuickly(reader);
    } catch (error) {
      throw reader.under(shape.key, error);
    }
    previous = shape;
    previousStart = start;
  }
  if (reader.newKeys > maxNewKeys) reader.charge(Cost.Key);
  if (index > 16) (previous as Shape).sample ??= sampleOf(object);
  reader.leave();
  return object;
}

function firstPlace({ shapes }: Reader, slot: number): Shape {
  shapes[slot] ??= new Shape();
  return shapes[slot];
}

function matches({ size, words }: Shape, view: DataView, start: number, wordLimit: number): boolean {
  if (start + size > wordLimit) return false;
  const last = words.length - 1;
  for (let index = 0; index < last; index++) {
    if (view.getInt32(start + index * 4, true) !== words[index]) return false;
  }
  return view.getInt32(start + last * 4, true) << (-size * 8) === words[last];
}

/** Remembers the next key of `object`, unless it can have no shape or there is no room. */
function learn(reader: Reader, place: Shape, previousStart: number, object: object): Shape | undefined {
  const { offset: start, memory } = reader;
  const initial = reader.peek();
  if (initial >> 5 !== Major.Text || (initial & 31) > 24) return;
  // A full cache stops learning, and starts afresh only after many misses: dictionaries cannot thrash it.
  if (++reader.misses > maxShapes * 4) {
    reader.misses = reader.firstKeys = 0;
    reader.shapes.fill(undefined);
  }
  let rivals = 0;
  for (let rival = place.next; rival; rival = rival.rival) rivals++;
  if (reader.misses > maxShapes || rivals >= maxRivals || (!place.size && reader.firstKeys >= maxFirstKeys))
    return;
  const key = reader.text();
  const size = reader.offset - start;
  // A key that is learned costs what it will cost next time.
  reader.memory = memory;
  // Objects reorder keys that are integers, and inherited names such as __proto__ cannot be assigned.
  if (startsWithDigit(key) || key in object || reader.offset > reader.wordLimit) return;
  reader.config.read.checkKey?.(start, previousStart, previousStart + place.size, reader);
  if (!place.size) reader.firstKeys++;
  const words = [];
  for (let at = 0; at < size; at += 4) words.push(reader.view.getInt32(start + at, true));
  words[words.length - 1] <<= -size * 8;
  // A property name is interned, and keeps no window of the input alive.
  place.next = new Shape(Object.keys({ [key]: 0 })[0], size, words, place.next);
  return place.next;
}

/**
 * V8 turns an object into a slow hash table when many properties are assigned by computed name, unless
 * an object with that layout exists. Defining the properties makes one.
 */
function sampleOf(object: object): object {
  const sample = {};
  for (const key of Object.keys(object)) defineOwn(sample, key, null);
  return sample;
}
