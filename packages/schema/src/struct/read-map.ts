import { keyIdentity, type Reader, type ReadItem, replacesDuplicate, TypeMismatchError } from '@cborkit/core';
import { childOf, readChild } from '../child.js';
import { asJsonInteger } from '../from-json.js';
import { notLiteral, readLiteral } from '../literals.js';
import { readOther } from '../mismatch.js';
import type { Binder, Node } from '../node.js';
import { type Properties, setOwn } from '../objects.js';
import { noteLoss } from '../trial.js';
import { isAt, type KeyPattern, keyPatterns } from './keys.js';
import { fillAbsent, type Layout } from './layout.js';
import { keepShapes } from './shapes.js';

/** A field as one bound reader sees it. */
interface Entry {
  readonly name: string;
  /** Whether the result always has it. */
  readonly isNeeded: boolean;
  readonly read: ReadItem;
  pattern: KeyPattern | undefined;
  /** Its bit in the set of fields seen. Fields 32 apart share one. */
  readonly bit: number;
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
  const patterns = keyPatterns(layout, binder.config);
  const { checkKey } = binder.config.read;
  const steps = patterns.map(({ index, length, pieces }) => {
    const { name, node, isRequired, isInherited, fill } = layout.slots[index];
    const { read, smallLimit, holdsText, holdsNull, holdsEmpty } = childOf(node, binder);
    return {
      name,
      isRequired,
      isInherited,
      isNeeded: isRequired || !!fill,
      length,
      pieces,
      read,
      smallLimit,
      holdsText,
      holdsNull,
      holdsEmpty,
    };
  });
  const isComplete = patterns.length === layout.slots.length && !layout.rest;
  keepShapes(
    steps,
    patterns.map(({ index }) => layout.slots[index]),
  );

  // Fast while fields come in the codec's order: none can be a duplicate, and each key is only compared.
  return function read(reader): unknown {
    if (reader.peek() >> 5 !== 5) return readOther(reader, node, read);
    const { view, offset: start } = reader;
    const end = reader.input.length;
    const count = reader.map();
    const object: Properties = {};
    let hasAll = isComplete;
    let index = 0;
    let keyStart = 0;
    let keyEnd = 0;
    for (let place = 0; place < steps.length; place++) {
      const step = steps[place];
      const at = reader.offset;
      if (index >= count || !isAt(view, at, end, step)) {
        if (step.isNeeded) hasAll = false;
        if (step.isRequired) break;
        continue;
      }
      reader.offset = at + step.length;
      if (checkKey !== undefined) {
        reader.start = at;
        checkKey(at, keyStart, keyEnd, reader);
        keyStart = at;
        keyEnd = reader.offset;
      }
      try {
        setOwn(object, step.name, readChild(reader, step), step.isInherited);
      } catch (error) {
        throw reader.under(step.name, error);
      }
      index++;
    }
    if (!hasAll || index !== count) return finish(reader, object, start, count, index, keyStart, keyEnd);
    reader.leave();
    return object;
  };
}

export function mapFinisher(layout: Layout, binder: Binder): FinishMap {
  const { slots, rest } = layout;
  const { checkKey } = binder.config.read;
  const entries = slots.map(
    ({ name, node, isRequired, fill }, index): Entry => ({
      name,
      isNeeded: isRequired || !!fill,
      read: binder.read(node),
      bit: 1 << index,
      pattern: undefined,
      follower: undefined,
    }),
  );
  for (const pattern of keyPatterns(layout, binder.config)) entries[pattern.index].pattern = pattern;
  const byKey = new Map<unknown, Entry>(entries.map((entry, index) => [slots[index].key, entry]));
  const opening: Pick<Entry, 'follower'> = { follower: undefined };
  const neededCount = entries.filter((entry) => entry.isNeeded).length;
  const hasIntegerKeys = slots.some((slot) => typeof slot.key === 'number');
  const readUnknown = rest && binder.read(rest.node);

  return (reader, object, start, count, index, previousStart, previousEnd) => {
    const { view } = reader;
    const end = reader.input.length;
    let previous = opening;
    let unknowns: Unknowns | undefined;
    let seen = index ? -1 : 0;
    let needed = neededCount;
    for (; count < 0 ? reader.more(count, index, true) : index < count; index++) {
      const keyStart = reader.offset;
      let entry = previous.follower;
      let key: unknown;
      if (entry?.pattern && isAt(view, keyStart, end, entry.pattern)) reader.offset += entry.pattern.length;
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
        if (!readUnknown) noteLoss(reader);
        readUnknownEntry(reader, unknowns, key, keyStart, readUnknown);
        continue;
      }
      const { name } = entry;
      const isNew = !(seen & entry.bit) || !Object.hasOwn(object, name);
      const isKept = isNew || replacesDuplicate(reader, name, keyStart);
      seen |= entry.bit;
      if (isNew && entry.isNeeded) needed--;
      previous = entry;
      try {
        if (isKept) setOwn(object, name, entry.read(reader));
        else reader.value();
      } catch (error) {
        throw reader.under(name, error);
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
