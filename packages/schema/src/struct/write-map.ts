import { EncodeError, encodeKeys, type WriteItem, type Writer } from '@cborkit/core';
import { Major } from '@cborkit/core/kit';
import { spellsInteger, toJson } from '../facets.js';
import { failValue, mismatchMessage } from '../mismatch.js';
import type { Binder, Layout, Node } from '../node.js';
import { isMap, isObject, type Properties } from '../objects.js';
import { absent, checkDeclared, keysToWrite, refusesUndeclared, restOf, valueToWrite } from './layout.js';

export function mapStructWriter(node: Node, layout: Layout, binder: Binder): WriteItem {
  const { slots } = layout;
  const checksDeclared = refusesUndeclared(layout);
  const writeAnyKeys = anyKeysWriter(layout, binder);
  // Keys are encoded, checked and ordered here, once.
  const entries = keysToWrite(layout, binder.config)?.map((key) => {
    const slot = slots[key.index];
    const { structure } = slot.node.structure?.is === 'nullable' ? slot.node.structure.inner : slot.node;
    const holdsText = structure?.is === 'text' && !binder.config.write.text;
    return { key, slot, holdsText, write: binder.write(slot.node) };
  });
  return (object, writer) => {
    if (!isObject(object)) failValue(writer, node, object);
    if (checksDeclared) checkDeclared(layout, object, writer);
    const kept = restOf(layout, object);
    if (!entries || (kept !== undefined && !(isMap(kept) && !kept.size))) return writeAnyKeys(object, writer);
    const start = writer.offset;
    writer.map(slots.length, object);
    const room = writer.offset - start;
    let size = 0;
    let index = 0;
    try {
      for (; index < entries.length; index++) {
        const { key, slot, holdsText, write } = entries[index];
        let value = object[slot.name];
        if (value === undefined || slot.name in Object.prototype) {
          value = valueToWrite(slot, object, writer);
          if (value === absent) continue;
        }
        if (slot.omits?.(value)) continue;
        writer.key(key);
        // Written here, the commonest value needs no call whose target the engine cannot know.
        if (holdsText && typeof value === 'string') writer.plainText(value);
        else write(value, writer);
        size++;
      }
    } catch (error) {
      throw writer.under(entries[index].slot.name, error);
    }
    if (size < slots.length) writer.patchHead(start, room, Major.Map, size);
    writer.leave();
  };
}

interface Pending {
  readonly key: unknown;
  readonly name: unknown;
  readonly value: unknown;
  readonly write: WriteItem;
}

/** Writes a struct whose keys are not all known ahead: it keeps unknown ones, or the codec refuses one. */
function anyKeysWriter(layout: Layout, binder: Binder): WriteItem<Properties> {
  const { slots, rest } = layout;
  const writes = slots.map((slot) => binder.write(slot.node));
  const writeRest = rest && binder.write(rest.node);
  return (object, writer) => {
    const pending: Pending[] = [];
    for (const [index, slot] of slots.entries()) {
      try {
        const value = valueToWrite(slot, object, writer);
        if (value === absent || slot.omits?.(value)) continue;
        pending.push({ key: slot.key, name: slot.name, value, write: writes[index] });
      } catch (error) {
        throw writer.under(slot.name, error);
      }
    }
    const kept = restOf(layout, object);
    if (writeRest && kept !== undefined) {
      if (!isMap(kept)) failUnder(writer, rest.name, 'type-mismatch', mismatchMessage('a Map', kept));
      for (const [key, value] of kept) {
        if (layout.keys.has(typeof key === 'bigint' ? Number(key) : key)) {
          failUnder(writer, key, 'duplicate-key', 'an unknown field has the key of a known one');
        }
        const changesInJson =
          typeof key === 'string'
            ? layout.hasIntegerKeys && spellsInteger(key)
            : typeof key === 'number' && layout.keys.has(`${key}`);
        if (changesInJson && writer.config.facet(toJson)) {
          failUnder(writer, key, 'ambiguous-value', 'JSON would give this back as another key');
        }
        pending.push({ key, name: key, value, write: writeRest });
      }
    }
    writer.map(pending.length, object);
    const keys = pending.map(({ key }) => key);
    for (const key of encodeKeys(writer, keys)) {
      const { name, value, write } = pending[key.index];
      writer.key(key);
      try {
        write(value, writer);
      } catch (error) {
        throw writer.under(name, error);
      }
    }
    writer.leave();
  };
}

function failUnder(writer: Writer, key: unknown, code: string, message: string): never {
  throw writer.under(key, new EncodeError(message, { code }));
}
