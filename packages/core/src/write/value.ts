import { EncodeError } from '../errors.js';
import type { TypeMapping } from '../extension.js';
import { isArgument } from '../ranges.js';
import { asBytes, builtinName } from '../runtime.js';
import { Float, Simple, Tagged } from '../values.js';
import { writeArray } from './array.js';
import { writeEntries } from './keys.js';
import { writeMap } from './map.js';
import { writeObject } from './object.js';
import type { Writer } from './writer.js';

/** A value with a method under this key writes itself, in any codec that has no mapping for it. */
export const writeSelf: unique symbol = /* @__PURE__ */ Symbol.for('cborkit.write');

export interface SelfWriting {
  /** Writes exactly one item. */
  [writeSelf](writer: Writer): void;
}

export function writeValue(value: unknown, writer: Writer): void {
  if (typeof value === 'object' && value !== null) {
    // Asking for the constructor is much faster than asking for the prototype.
    const type = value.constructor;
    if (writer.testsPlain) writeOther(value, writer);
    else if (type === Object && writer.hasPlainKeys) writeObject(value as Record<string, unknown>, writer);
    else if (type === Array && Array.isArray(value)) writeArray(value, writer);
    else writeOther(value, writer);
  } else if (writer.testsPrimitives && writeByPredicate(value, writer, 'all')) return;
  else if (typeof value === 'string') writer.text(value);
  else if (typeof value === 'number') writer.number(value);
  else if (typeof value === 'boolean') writeStandardSimple(value ? 21 : 20, writer);
  else if (value === null) writeStandardSimple(22, writer);
  else if (value === undefined) writer.simple(23);
  else if (typeof value === 'bigint' && isArgument(value < 0 ? ~value : value)) writer.integer(value);
  else writeOther(value as object, writer);
}

function writeStandardSimple(simple: number, writer: Writer): void {
  if (writer.config.simples[simple] === undefined) writer.byte(0xe0 | simple);
  else writer.simple(simple);
}

function writeByPredicate(value: unknown, writer: Writer, kind: 'all' | 'objects' | 'instances'): boolean {
  for (const mapping of writer.predicates) {
    const sees = mapping.sees ?? 'objects';
    if ((sees === kind || sees === 'all' || kind === 'instances') && mapping.test(value)) {
      mapping.write(value, writer);
      return true;
    }
  }
  return false;
}

/** Whether objects with this prototype are plain data, of this realm or another. */
const isPlain = (prototype: object | null) =>
  prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype);

function writeOther(value: object, writer: Writer): void {
  const { types, write, undefinedProperties } = writer.config;
  const prototype = Object.getPrototypeOf(value);
  const isArray = Array.isArray(value);
  const isRecord = isPlain(prototype);
  if (types.size) {
    if (writeByPredicate(value, writer, isRecord || value.constructor === Array ? 'objects' : 'instances'))
      return;
    for (let type = prototype; type; type = Object.getPrototypeOf(type)) {
      const mapping: TypeMapping | undefined = types.get(type);
      if (mapping) return mapping.write(value, writer);
    }
  }
  if (isArray) return writeArray(value, writer);
  if (isRecord) {
    const object = value as Record<string, unknown>;
    if (write.object) return write.object(object, writer);
    if (writer.hasPlainKeys) return writeObject(object, writer);
    const entries = Object.entries(object);
    const kept = entries.filter((entry) => entry[1] !== undefined || undefinedProperties === 'keep');
    const keys = kept.map((entry) => entry[0]);
    return writeEntries(writer, keys, (index) => writeValue(kept[index][1], writer), object);
  }
  if (value instanceof Uint8Array) return writer.bytes(value);
  if (value instanceof Map) return writeMap(value, writer);
  if (value instanceof Tagged) return writer.tagged(value.tag, value.value, value);
  if (value instanceof Simple) return writer.simple(value.value);
  if (value instanceof Float) return writer.float(value.value);
  if ((value as SelfWriting)[writeSelf]) return (value as SelfWriting)[writeSelf](writer);
  if (builtinName(value) === 'Map') return writeMap(value as Map<unknown, unknown>, writer);
  writer.bytes(asBytes(value) ?? failUnmapped(value, writer));
}

/** Fails for what only looked like a plain object, such as an iterator. */
export function assertPlain(value: object, writer: Writer): void {
  if (!isPlain(Object.getPrototypeOf(value))) failUnmapped(value, writer);
}

function failUnmapped(value: object, writer: Writer): never {
  const name = value.constructor === Object ? builtinName(value) : value.constructor?.name;
  writer.fail(
    EncodeError,
    'unmapped',
    `nothing encodes this ${name}: add standardTags() of @cborkit/tags, or a defineTag()`,
  );
}
