import {
  type Extension,
  type FacetInput,
  type Reader,
  type ReadItem,
  UnacceptableItemError,
} from '@cborkit/core';
import { Cost, Major, nextMajor, seek, wrapRead } from '@cborkit/core/kit';
import { enclosed, failReference, readAgain, type Tally } from '../follow.js';
import { shareable, sharedRef } from '../tags.js';
import { walk } from '../walk.js';

/** A shareable item. It is known by where it starts, so skipping and rewinding cannot miscount. */
interface Slot {
  readonly start: number;
  readonly index: number;
  /** How many readers are inside it. A reference to it is then a cycle. */
  readers: number;
  built: Built | undefined;
}

/** The value of a slot: its container while that is being filled, and then the result. */
interface Built {
  value: unknown;
  isDone: boolean;
  isUsed: boolean;
  /** The depth of the container, or -1 before there is one. */
  depth: number;
  readonly asMap: boolean;
  readonly outer: Built | undefined;
}

interface State extends Tally {
  readonly slots: Slot[];
  readonly byStart: Map<number, Slot>;
  building: Built | undefined;
}

function stateOf({ context, offset }: Reader): State {
  context.sharedValues ??= {
    slots: [],
    byStart: new Map(),
    building: undefined,
    origin: offset,
    expansion: 0,
    furthest: 0,
  };
  return context.sharedValues as State;
}

const slotHere = (reader: Reader) => stateOf(reader).byStart.get(reader.offset);

// This hook sees the heads of skipped items too.
function checkHead(tag: number, reader: Reader): void {
  if (tag !== shareable || reader.major !== Major.Tag || slotHere(reader)) return;
  const { slots, byStart } = stateOf(reader);
  const slot = { start: reader.offset, index: slots.length, readers: 0, built: undefined };
  byStart.set(slot.start, slot);
  // Skipping refunds the charge, while the slots stay. So all of them must fit beside what is charged.
  const held = slots.push(slot) * Cost.Key;
  reader.charge(Cost.Key + held);
  reader.charge(-held);
}

function checkTag(tag: number | bigint, reader: Reader): void {
  // Here, and not in the tag's reader, to which the core would give the target of a reference in this place.
  if (tag === sharedRef && nextMajor(reader) !== Major.Unsigned) failReference(reader);
}

/** Reads the content of tag 29. */
function readSlot(reader: Reader): Slot {
  const slot = stateOf(reader).slots.at(reader.head());
  return slot && reader.major === Major.Unsigned && slot.start < reader.offset ? slot : failReference(reader);
}

function inside<Value>(slot: Slot, reader: Reader, read: ReadItem<Value>): Value {
  slot.readers++;
  try {
    return read(reader);
  } finally {
    slot.readers--;
  }
}

function failCycle(reader: Reader): never {
  reader.fail(UnacceptableItemError, 'cycle', 'the value contains itself');
}

function use(built: Built | undefined, reader: Reader): unknown {
  if (!built || (!built.isDone && built.depth < 0)) failCycle(reader);
  built.isUsed = true;
  return built.value;
}

function open(container: object, reader: Reader): void {
  const { depth } = reader;
  // A Map at the same depth takes the place of an object.
  const takes = (built: Built) =>
    built.depth < 0 || (built.depth === depth && container instanceof Map && !built.isUsed);
  for (let built = stateOf(reader).building; built && takes(built); built = built.outer) {
    built.value = container;
    built.depth = depth;
  }
}

const readValue = (reader: Reader) => reader.value();

export function reading(maxExpansion: number, ...provided: FacetInput[]): Omit<Extension, 'name'> {
  const readTarget = <Value>(slot: Slot, reader: Reader, read: ReadItem<Value>, mayBeKnown?: boolean) =>
    readAgain(
      reader,
      slot.start,
      () => inside(slot, reader, read),
      stateOf(reader),
      maxExpansion,
      mayBeKnown,
    );

  function build(slot: Slot, reader: Reader, read: ReadItem, asMap = false): unknown {
    const state = stateOf(reader);
    const built: Built = {
      value: undefined,
      isDone: false,
      isUsed: false,
      depth: -1,
      asMap,
      outer: state.building,
    };
    slot.built = state.building = built;
    const value = inside(slot, reader, read);
    state.building = built.outer;
    if (built.isUsed && value !== built.value) {
      if (asMap || !(value instanceof Map)) failCycle(reader);
      // A cycle led to an object that a later key turned into a Map. It is read again, as a Map from the start.
      for (const inner of state.slots.slice(slot.index, slot.index + reader.offset - slot.start)) {
        if (inner.start < reader.offset) inner.built = undefined;
      }
      return readTarget(slot, reader, () => build(slot, reader, read, true));
    }
    built.value = value;
    built.isDone = true;
    return value;
  }

  function readShared(reader: Reader): unknown {
    const slot = readSlot(reader);
    // An item that was skipped, or read by a schema, has no value yet.
    return slot.built || slot.readers ? use(slot.built, reader) : readTarget(slot, reader, readValue);
  }

  return {
    tags: [
      { tag: shareable, context: 'shareable' },
      { tag: sharedRef, read: readShared },
    ],
    read: { checkHead, checkTag },
    provides: [
      ...provided,
      wrapRead({
        value: (next) => (reader) => {
          const slot = slotHere(reader);
          if (!slot) return next(reader);
          if (!slot.built) return build(slot, reader, next);
          walk(reader);
          return use(slot.built, reader);
        },
        open: (next) => (container, reader) => {
          open(container, reader);
          next(container, reader);
        },
        map: (next) => (reader, asMap) => {
          const { building } = stateOf(reader);
          return next(reader, asMap || (building?.asMap && building.depth < 0));
        },
        reference: (next) => (reader, isOptional) => {
          const { offset } = reader;
          const tag = reader.head();
          const slot = tag === shareable ? slotHere(reader) : tag === sharedRef && readSlot(reader);
          const { offset: end } = reader;
          seek(reader, offset);
          if (!slot) return next(reader, isOptional);
          const isCycle = tag === sharedRef && slot.readers;
          if (isCycle) return isOptional ? undefined : failCycle(reader);
          return (read) => {
            reader.tag();
            if (tag === shareable) return enclosed(reader, () => inside(slot, reader, read));
            seek(reader, end);
            return readTarget(slot, reader, read, isOptional);
          };
        },
      }),
    ],
  };
}
