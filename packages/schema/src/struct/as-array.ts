import type { ReadItem, WriteItem } from '@cborkit/core';
import { Major, nextMajor } from '@cborkit/core/kit';
import { childOf, readChild } from '../child.js';
import { arrayOf, failFound, failValue } from '../mismatch.js';
import type { Binder, Layout, Node } from '../node.js';
import { isObject, type Properties, setOwn } from '../objects.js';
import { readOther } from '../other.js';
import { ignore } from '../trial.js';
import {
  absent,
  checkDeclared,
  failMissing,
  fillAbsent,
  refusesUndeclared,
  valueIfWritten,
  valueToWrite,
} from './layout.js';

export function arrayStructReader(node: Node, layout: Layout, binder: Binder): ReadItem {
  const { slots, requiredCount, rest } = layout;
  const max = layout.refusesUnknown ? slots.length : Infinity;
  const children = slots.map((slot) => childOf(slot.node, binder));
  const readRest = rest && binder.read(rest.node);
  return function read(reader): unknown {
    if (nextMajor(reader) !== Major.Array) return readOther(reader, node, read);
    const start = reader.offset;
    const count = reader.array();
    if (count >= 0 && (count < requiredCount || count > max))
      failFound(reader, node.expected, arrayOf(count), start);
    const object: Properties = {};
    const kept: unknown[] = [];
    reader.charge(layout.cost);
    let index = 0;
    for (; reader.more(count, index); index++) {
      if (index === max) failFound(reader, node.expected, 'a longer array', start);
      try {
        if (index < slots.length)
          setOwn(object, slots[index].name, readChild(reader, children[index]), slots[index].isInherited);
        else if (readRest) kept.push(readRest(reader));
        else ignore(reader);
      } catch (error) {
        throw reader.under(slots[index]?.name ?? index, error);
      }
    }
    if (index < requiredCount) failFound(reader, node.expected, arrayOf(index), start);
    if (index < slots.length) fillAbsent(reader, layout, object, start);
    if (rest) setOwn(object, rest.name, kept);
    reader.leave();
    return object;
  };
}

const nothingKept: unknown[] = [];

export function arrayStructWriter(node: Node, layout: Layout, binder: Binder): WriteItem {
  const { slots, rest } = layout;
  const writes = slots.map((slot) => binder.write(slot.node));
  const writeRest = rest && binder.write(rest.node);
  const checksDeclared = refusesUndeclared(layout);
  return (object, writer) => {
    if (!isObject(object)) failValue(writer, node, object);
    if (checksDeclared) checkDeclared(layout, object, writer);
    const kept = rest?.elements(layout, object, writer) ?? nothingKept;
    // Only fields at the end can be left out.
    let length = slots.length;
    while (
      !kept.length &&
      length > layout.requiredCount &&
      valueIfWritten(slots[length - 1], object, writer) === absent
    )
      length--;
    writer.array(length + kept.length, object);
    let index = 0;
    try {
      for (; index < length; index++) {
        const value = valueToWrite(slots[index], object, writer);
        if (value === absent) failMissing(writer, slots[index]);
        writes[index](value, writer);
      }
      for (; index < length + kept.length; index++) writeRest?.(kept[index - length], writer);
    } catch (error) {
      throw writer.under(slots[index]?.name ?? index, error);
    }
    writer.leave();
  };
}
