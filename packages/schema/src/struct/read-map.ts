import { type ReadItem, replacesDuplicate, TypeMismatchError } from '@cborkit/core';
import { Cost, discard, failAt, Major, MapKeys, nextMajor, refund } from '@cborkit/core/kit';
import { type Child, childOf, readChild } from '../child.js';
import { fieldKey, hasKeyHooks, isPlainKey, notLiteral, readLiteral, renamed } from '../keys.js';
import type { Binder, FinishMap, Layout, Node, Slot } from '../node.js';
import { setOwn } from '../objects.js';
import { readOther } from '../other.js';
import { noteLoss } from '../trial.js';
import { fillAbsent, keysToWrite } from './layout.js';
import { keepShapes } from './shapes.js';

/** The fields that came after a field before. They are only guesses, checked against the input. */
interface Guesses {
  follower: Entry | undefined;
  rival: Entry | undefined;
}

/** A field as one bound reader sees it. */
interface Entry extends Guesses {
  readonly slot: Slot;
  readonly child: Child;
  /** Its bit in the set of fields seen. Fields 32 apart share one. */
  readonly bit: number;
  /** The length of its key as last read, which passed the codec's checks; or `Infinity`. */
  size: number;
  /** The bytes of that key, as `pieceAt` gives them. */
  pieces: number[];
}

/** A byte of a short key, or a word of a longer one. The last word may overlap the one before. */
const pieceAt = (view: DataView, start: number, size: number, index: number) =>
  size < 4 ? view.getUint8(start + index) : view.getInt32(start + Math.min(index * 4, size - 4), true);

const piecesAt = (view: DataView, start: number, size: number) =>
  Array.from({ length: size < 4 ? size : (size + 3) >> 2 }, (_, index) => pieceAt(view, start, size, index));

/** Whether a field's key stands at `start`. Comparing words is much faster than decoding them. */
function isAt(view: DataView, start: number, end: number, { size, pieces }: Entry): boolean {
  if (start + size > end) return false;
  for (let index = 0; index < pieces.length; index++) {
    if (pieceAt(view, start, size, index) !== pieces[index]) return false;
  }
  return true;
}

export function mapStructReader(node: Node, layout: Layout, binder: Binder): ReadItem {
  const finish = mapFinisher(layout, binder);
  const { checkKey } = binder.config.read;
  return function read(reader): unknown {
    if (nextMajor(reader) !== Major.Map) return readOther(reader, node, read);
    const start = reader.offset;
    const count = reader.map();
    reader.charge(layout.cost);
    return finish(reader, {}, start, count, 0, checkKey && new MapKeys());
  };
}

/** Fast while the keys come as they did before: each is predicted, and only compared. */
export function mapFinisher(layout: Layout, binder: Binder): FinishMap {
  const { slots, rest } = layout;
  const { config } = binder;
  const byKey = new Map<unknown, Entry>(
    slots.map((slot, index) => [
      slot.key,
      {
        slot,
        child: childOf(slot.node, binder),
        bit: 1 << index,
        size: Infinity,
        pieces: [],
        follower: undefined,
        rival: undefined,
      },
    ]),
  );
  const opening: Guesses = { follower: undefined, rival: undefined };
  const neededCount = slots.filter((slot) => slot.isNeeded).length;
  const readUnknown = rest && binder.read(rest.node);
  const learnsKeys = !hasKeyHooks(config);
  keepShapes(opening, keysToWrite(layout, config)?.map(({ index }) => slots[index]) ?? slots);

  return (reader, object, start, count, index, keys) => {
    const { view } = reader;
    const end = reader.input.length;
    let previous = opening;
    let seen = index ? -1 : 0;
    let needed = neededCount;
    // Ignored entries are listed too, to find duplicates. What their keys are charged is given back.
    let unknowns: Map<unknown, unknown> | undefined;
    let ofIgnoredKeys = 0;
    // Whether an unknown key, such as 1.0, equals that of a field, such as 1.
    let hasTwin = false;
    for (; reader.more(count, index, true); index++) {
      const keyStart = reader.offset;
      let entry = previous.follower;
      if (entry && !isAt(view, keyStart, end, entry)) {
        entry = previous.rival;
        if (entry && !isAt(view, keyStart, end, entry)) entry = undefined;
      }
      if (entry) {
        reader.offset = keyStart + entry.size;
        keys?.check(reader, keyStart);
      } else {
        const { memory } = reader;
        const written = readLiteral(reader);
        let key =
          written === notLiteral ? renamed(reader, reader.value()) : fieldKey(reader, written, layout);
        keys?.check(reader, keyStart);
        entry = byKey.get(key);
        if (entry && written === notLiteral && !Object.hasOwn(object, entry.slot.name)) {
          hasTwin = true;
          entry = undefined;
        }
        if (!entry) {
          keys ??= new MapKeys();
          unknowns ??= new Map();
          key = keys.firstEqual(reader, key, keyStart);
          const isRepeat = unknowns.has(key);
          const isKept = !isRepeat || replacesDuplicate(reader, key, keyStart);
          if (!isRepeat) keys.add(reader, key);
          if (!rest && !config.read.string && Object(key) !== key) ofIgnoredKeys += reader.memory - memory;
          try {
            if (layout.refusesUnknown)
              failAt(reader, keyStart, TypeMismatchError, 'unknown-field', 'unknown field');
            if (!readUnknown) noteLoss(reader);
            reader.start = keyStart;
            const value = isKept && readUnknown ? readUnknown(reader) : discard(reader);
            if (isKept) unknowns.set(key, value);
          } catch (error) {
            throw reader.under(key, error);
          }
          continue;
        }
        // An order of fields that was not predicted may give the object a layout of its own.
        reader.charge(Cost.Key);
        const size = reader.offset - keyStart;
        if (learnsKeys && size !== entry.size && key === written && isPlainKey(view.getUint8(keyStart))) {
          entry.pieces = piecesAt(view, keyStart, size);
          entry.size = size;
        }
        previous.rival = previous.follower;
        previous.follower = entry;
      }
      const { slot } = entry;
      const isNew =
        (!(seen & entry.bit) || !Object.hasOwn(object, slot.name)) && !(hasTwin && unknowns?.has(slot.key));
      const isKept = isNew || replacesDuplicate(reader, slot.name, keyStart);
      if (hasTwin && isKept) unknowns?.delete(slot.key);
      seen |= entry.bit;
      if (isNew && slot.isNeeded) needed--;
      previous = entry;
      try {
        if (isKept) setOwn(object, slot.name, readChild(reader, entry.child), slot.isInherited);
        else discard(reader);
      } catch (error) {
        throw reader.under(slot.name, error);
      }
    }
    if (ofIgnoredKeys) refund(reader, reader.memory - ofIgnoredKeys);
    if (needed) fillAbsent(reader, layout, object, start);
    if (rest) setOwn(object, rest.name, unknowns ?? new Map());
    reader.leave();
    return object;
  };
}
