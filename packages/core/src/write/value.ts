import { EncodeError } from '../errors.js';
import { isArgument } from '../ranges.js';
import { asBytes, builtinName, isPlain } from '../runtime.js';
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

function writeOther(value: object, writer: Writer): void {
  if (writer.config.types.size && writeByMapping(value, writer)) return;
  if (value instanceof Uint8Array) writer.bytes(value);
  else if (value instanceof Map) writeMap(value, writer);
  else if (Array.isArray(value)) writeArray(value, writer);
  else if (isPlain(Object.getPrototypeOf(value))) writePlain(value as Record<string, unknown>, writer);
  else if (value instanceof Tagged) writer.tagged(value.tag, value.value, value);
  else if (value instanceof Simple) writer.simple(value.value);
  else if (value instanceof Float) writer.float(value.value);
  else if ((value as SelfWriting)[writeSelf]) (value as SelfWriting)[writeSelf](writer);
  else if (builtinName(value) === 'Map') writeMap(value as Map<unknown, unknown>, writer);
  else writer.bytes(asBytes(value) ?? failUnmapped(value, writer));
}

function writeByMapping(value: object, writer: Writer): boolean {
  let type = Object.getPrototypeOf(value);
  if (writeByPredicate(value, writer, isPlain(type) || value.constructor === Array ? 'objects' : 'instances'))
    return true;
  for (; type; type = Object.getPrototypeOf(type)) {
    const mapping = writer.config.types.get(type);
    if (mapping) {
      mapping.write(value, writer);
      return true;
    }
  }
  return false;
}

function writePlain(object: Record<string, unknown>, writer: Writer): void {
  const { write, undefinedProperties } = writer.config;
  if (write.object) write.object(object, writer);
  else if (writer.hasPlainKeys) writeObject(object, writer);
  else {
    const entries = Object.entries(object).filter(
      (entry) => entry[1] !== undefined || undefinedProperties === 'keep',
    );
    const keys = entries.map((entry) => entry[0]);
    writeEntries(writer, keys, (index) => writeValue(entries[index][1], writer), object);
  }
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
