import { type EncodedKey, encodeKeys, type WriteItem, type Writer } from '@cborkit/core';
import { Major } from '@cborkit/core/kit';
import { failValue } from '../mismatch.js';
import type { Binder, Layout, Node, Slot } from '../node.js';
import { isObject, type Properties } from '../objects.js';
import {
  absent,
  checkDeclared,
  keysToWrite,
  refusesUndeclared,
  valueIfWritten,
  valueToWrite,
} from './layout.js';

export function mapStructWriter(node: Node, layout: Layout, binder: Binder): WriteItem {
  const { slots, rest } = layout;
  const checksDeclared = refusesUndeclared(layout);
  const writeWithRest = rest?.mapWriter(layout, binder);
  const entriesOf = (present: readonly Slot[], keys: EncodedKey[]) =>
    keys.map((key) => {
      const slot = present[key.index];
      const holdsText = slot.node.structure?.is === 'text' && !binder.config.write.text;
      return { key, slot, holdsText, write: binder.write(slot.node) };
    });
  // Keys are encoded, checked and ordered here, once, unless the codec refuses one.
  const keys = keysToWrite(layout, binder.config);
  const known = keys && entriesOf(slots, keys);
  const entriesFor = (object: Properties, writer: Writer) => {
    const present = slots.filter(
      (slot) => slot.isRequired || valueIfWritten(slot, object, writer) !== absent,
    );
    return entriesOf(
      present,
      encodeKeys(
        writer,
        present.map((slot) => slot.key),
      ),
    );
  };
  return (object, writer) => {
    if (!isObject(object)) failValue(writer, node, object);
    if (checksDeclared) checkDeclared(layout, object, writer);
    if (writeWithRest?.(object, writer)) return;
    const entries = known ?? entriesFor(object, writer);
    const start = writer.offset;
    writer.map(entries.length, object);
    const room = writer.offset - start;
    let size = 0;
    let index = 0;
    try {
      for (; index < entries.length; index++) {
        const { key, slot, holdsText, write } = entries[index];
        let value = object[slot.name];
        if (value === undefined || slot.name in Object.prototype) value = valueToWrite(slot, object, writer);
        if (value === absent || slot.omits?.(value)) continue;
        writer.key(key);
        // Written here, the commonest value needs no call whose target the engine cannot know.
        if (holdsText && typeof value === 'string') writer.plainText(value);
        else write(value, writer);
        size++;
      }
    } catch (error) {
      throw writer.under(entries[index].slot.name, error);
    }
    if (size < entries.length) writer.patchHead(start, room, Major.Map, size);
    writer.leave();
  };
}
