import { type Reader, type ReadItem, replacesDuplicate, TypeMismatchError } from '@cborkit/core';
import { Cost, discard, Major, MapKeys, nextMajor } from '@cborkit/core/kit';
import { type Child, childOf, noWays, readChild } from '../child.js';
import { KeyTree, keepLayout, type Step, stepsTo } from '../key-tree.js';
import { fieldKey, notLiteral, readLiteral } from '../keys.js';
import type { Binder, FinishMap, Layout, Node, Slot } from '../node.js';
import { type Properties, setOwn } from '../objects.js';
import { readOther } from '../other.js';
import { ignore } from '../trial.js';
import { fillAbsent } from './layout.js';

/** What a key means: a field, or with no `slot` an unknown one. */
interface Meaning extends Child {
  readonly slot: Slot | undefined;
}

/** Prepares a struct's reader, and the part of it that takes any keys, which generated code turns to as well. */
export function mapStructReaders(
  node: Node,
  layout: Layout,
  binder: Binder,
): [read: ReadItem, finish: FinishMap] {
  const { slots, rest, cost, refusesUnknown } = layout;
  const { checkKey } = binder.config.read;
  const meaningOf = (node: Node, slot?: Slot): Meaning => {
    const { read, ways } = childOf(node, binder);
    return { read, ways, slot };
  };
  const fields = new Map<unknown, Meaning>(slots.map((slot) => [slot.key, meaningOf(slot.node, slot)]));
  const unknown: Meaning = rest ? meaningOf(rest.node) : { read: ignore, ways: noWays, slot: undefined };
  const tree = new KeyTree(256 + slots.length * 16, (key) => {
    const field = fields.get(key);
    // JSON spells integer keys as text, so what unknown text with a digit or a sign in front means is not fixed.
    return field
      ? !field.slot?.isInherited && field
      : !refusesUnknown && !(key === `${key}` && key < ':') && unknown;
  });

  // Ignored entries are listed in `unknowns` too, to find duplicates.
  const finish: FinishMap = (
    reader,
    object,
    start,
    count,
    index,
    keys = new MapKeys(),
    unknowns = new Map(),
  ) => {
    for (let hasMore = count < 0 || index < count; hasMore; hasMore = reader.more(count, ++index, true)) {
      const keyStart = reader.offset;
      const written = readLiteral(reader);
      let key = fieldKey(reader, written === notLiteral ? reader.value() : written, layout);
      keys.check(reader, keyStart);
      key = keys.firstEqual(reader, key, keyStart);
      const field = fields.get(key);
      const isRepeat = unknowns.has(key) || (field?.slot && Object.hasOwn(object, field.slot.name));
      // A key such as 1.0 repeats the key 1, but by itself it is no key of a field.
      const { slot, read } = field && (written !== notLiteral || isRepeat) ? field : unknown;
      const isKept = !isRepeat || replacesDuplicate(reader, slot?.name ?? key, keyStart);
      // A field is charged as a key too: in an order that was not predicted, the object gets a layout of its own.
      if (!isRepeat) keys.add(reader, key);
      reader.start = keyStart;
      try {
        if (!slot && refusesUnknown) reader.fail(TypeMismatchError, 'unknown-field', 'unknown field');
        if (!isKept) discard(reader);
        else if (!slot) unknowns.set(key, read(reader));
        else {
          unknowns.delete(key);
          setOwn(object, slot.name, read(reader));
        }
      } catch (error) {
        throw reader.under(slot?.name ?? key, error);
      }
    }
    fillAbsent(reader, layout, object, start);
    if (rest) setOwn(object, rest.name, unknowns);
    reader.leave();
    return object;
  };

  // Fast while the keys come as they did before: each is predicted, and none can be a duplicate.
  function read(reader: Reader): unknown {
    if (nextMajor(reader) !== Major.Map) return readOther(reader, node, read);
    const start = reader.offset;
    const end = reader.input.length;
    const count = reader.map();
    const object: Properties = {};
    const keys = checkKey && new MapKeys();
    const kept = rest && new Map();
    let previous = tree.root;
    let index = 0;
    reader.charge(cost);
    for (; reader.more(count, index, true); index++) {
      const keyStart = reader.offset;
      const step = tree.after(previous, reader, end);
      if (step === undefined)
        return finish(reader, object, start, count, index, keys, kept ?? ignoredUpTo(previous));
      const { meaning } = step;
      const { slot } = meaning;
      reader.offset = keyStart + step.size;
      keys?.check(reader, keyStart);
      try {
        reader.start = keyStart;
        const value = readChild(reader, meaning);
        if (slot !== undefined) object[slot.name] = value;
        else if (kept) {
          reader.charge(Cost.Key);
          kept.set(step.key, value);
        }
      } catch (error) {
        throw reader.under(slot?.name ?? step.key, error);
      }
      previous = step;
    }
    if (!previous.isComplete) previous.isComplete = !fillAbsent(reader, layout, object, start);
    keepLayout(previous, object, index);
    if (rest) setOwn(object, rest.name, kept);
    reader.leave();
    return object;
  }
  return [read, finish];
}

const ignoredUpTo = (last: Step<Meaning>) =>
  new Map(stepsTo(last).flatMap(({ key, meaning }) => (meaning.slot ? [] : [[key, 0]])));
