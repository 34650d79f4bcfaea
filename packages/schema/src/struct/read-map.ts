import { keyIdentity, type Reader, type ReadItem, replacesDuplicate, TypeMismatchError } from '@cborkit/core';
import { asJsonInteger } from '../from-json.js';
import { notLiteral, readLiteral } from '../literals.js';
import { readOther } from '../mismatch.js';
import type { Binder, Node } from '../node.js';
import { type Properties, setOwn } from '../objects.js';
import { isNext, type KeyPattern, keyPatterns } from './keys.js';
import { fillAbsent, type Layout, type Slot } from './layout.js';

/** A field as one bound reader sees it. */
interface Entry {
  readonly slot: Slot;
  readonly read: ReadItem;
  pattern: KeyPattern | undefined;
  /** Its place in the order that the codec writes. */
  rank: number;
  /** The field that came next last time. It is only a guess, checked against the input. */
  follower: Entry | undefined;
}

/**
 * Reads the entries of the map at `start` from `index` on, and leaves it. `object` has the fields of
 * the first `index` entries; the last of their keys spans `previousStart` to `previousEnd`.
 */
export type FinishMap = (
  reader: Reader,
  object: Properties,
  start: number,
  count: number,
  index: number,
  previousStart: number,
  previousEnd: number,
) => Properties;

export function mapStructReader(node: Node, layout: Layout, binder: Binder): ReadItem {
  const finish = mapFinisher(layout, binder);
  return function read(reader): unknown {
    if (reader.peek() >> 5 !== 5) return readOther(reader, node, read);
    const start = reader.offset;
    return finish(reader, {}, start, reader.map(), 0, 0, 0);
  };
}

export function mapFinisher(layout: Layout, binder: Binder): FinishMap {
  const { slots, rest } = layout;
  const { checkKey } = binder.config.read;
  const entries = slots.map(
    (slot, rank): Entry => ({
      slot,
      read: binder.read(slot.node),
      pattern: undefined,
      rank,
      follower: undefined,
    }),
  );
  const byKey = new Map<unknown, Entry>(entries.map((entry) => [entry.slot.key, entry]));
  const opening: Pick<Entry, 'follower'> = { follower: undefined };
  const patterns = keyPatterns(layout, binder.config);
  for (const [rank, pattern] of patterns.entries()) {
    entries[pattern.index].pattern = pattern;
    if (patterns.length === slots.length) entries[pattern.index].rank = rank;
  }
  const neededCount = slots.filter((slot) => slot.isRequired || slot.fill).length;
  const hasIntegerKeys = slots.some((slot) => typeof slot.key === 'number');
  const readUnknown = rest && binder.read(rest.node);

  return (reader, object, start, count, index, previousStart, previousEnd) => {
    let previous = opening;
    let unknowns: Unknowns | undefined;
    // A field that outranks all before it cannot be a duplicate, so ordered input needs no look-up.
    let topRank = index ? slots.length : -1;
    let needed = neededCount;
    for (; count < 0 ? reader.more(count, index, true) : index < count; index++) {
      const keyStart = reader.offset;
      let entry = previous.follower;
      let key: unknown;
      if (entry?.pattern && isNext(reader, entry.pattern)) reader.offset += entry.pattern.length;
      else {
        key = readLiteral(reader);
        if (hasIntegerKeys && !byKey.has(key)) key = asJsonInteger(reader, key);
        entry = byKey.get(key);
        if (entry) previous.follower = entry;
        else if (key === notLiteral) key = reader.value();
      }
      if (checkKey) {
        reader.start = keyStart;
        checkKey(keyStart, previousStart, previousEnd, reader);
        previousStart = keyStart;
        previousEnd = reader.offset;
      }
      if (!entry) {
        unknowns ??= { values: new Map(), objectKeys: undefined };
        if (layout.refusesUnknown) failUnknown(reader, key, keyStart);
        readUnknownEntry(reader, unknowns, key, keyStart, readUnknown);
        continue;
      }
      const { slot } = entry;
      const isNew = entry.rank > topRank || !Object.hasOwn(object, slot.name);
      const isKept = isNew || replacesDuplicate(reader, slot.name, keyStart);
      if (entry.rank > topRank) topRank = entry.rank;
      if (isNew && (slot.isRequired || slot.fill)) needed--;
      previous = entry;
      try {
        if (isKept) setOwn(object, slot.name, entry.read(reader));
        else reader.value();
      } catch (error) {
        throw reader.under(slot.name, error);
      }
    }
    if (needed) fillAbsent(reader, layout, object, start);
    if (rest) setOwn(object, rest.name, unknowns?.values ?? new Map());
    reader.leave();
    return object;
  };
}

/** The unknown entries of one map. Ignored ones are listed too, to find duplicates. */
interface Unknowns {
  readonly values: Map<unknown, unknown>;
  /** A `Map` tells objects apart by identity, so equal keys are replaced by the first of them. */
  objectKeys: Map<string, unknown> | undefined;
}

function failUnknown(reader: Reader, key: unknown, start: number): never {
  reader.start = start;
  throw reader.under(key, new TypeMismatchError('unknown field', { code: 'unknown-field' }));
}

function readUnknownEntry(reader: Reader, unknowns: Unknowns, key: unknown, start: number, read?: ReadItem) {
  if (typeof key === 'object' && key) {
    const identity = keyIdentity(reader, start);
    unknowns.objectKeys ??= new Map();
    key = unknowns.objectKeys.get(identity) ?? key;
    unknowns.objectKeys.set(identity, key);
  }
  const isKept = !unknowns.values.has(key) || replacesDuplicate(reader, key, start);
  try {
    if (isKept && read) return void unknowns.values.set(key, read(reader));
    // Decoded, not skipped, so that the codec's policies hold here too.
    reader.value();
    if (isKept) unknowns.values.set(key, undefined);
  } catch (error) {
    throw reader.under(key, error);
  }
}
