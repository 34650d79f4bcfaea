import { EncodeError } from '../errors.js';
import { Initial } from '../major.js';
import { isArgument, narrow } from '../ranges.js';
import { asBytes, builtinName, isPlain } from '../runtime.js';
import { Float, Simple, Tagged } from '../values.js';
import { writeArray } from './array.js';
import { writeMap } from './keys.js';
import { writeObject } from './object.js';
import type { Writer } from './writer.js';

/** A value with a method under this key writes itself, in any codec that has no mapping for it. */
export const writeSelf: unique symbol = /* @__PURE__ */ Symbol.for('cborkit.write');

export interface SelfWriting {
  /** Writes exactly one item. */
  [writeSelf](writer: Writer): void;
}

export function writeValue(value: unknown, writer: Writer, isPastHook?: boolean): void {
  if (writer.valueHook && !isPastHook) writer.valueHook(value, writer);
  else if (typeof value === 'object' && value !== null) {
    if (writer.testsPlain) writeOther(value, writer);
    else if (Array.isArray(value) && value.constructor === Array) writeArray(value, writer);
    else if (Object.getPrototypeOf(value) === Object.prototype)
      (writer.config.write.object ?? writeObject)(value as Record<string, unknown>, writer);
    else writeOther(value, writer);
  } else if (writer.testsPrimitives && writeByPredicate(value, writer, 'all')) return;
  else if (typeof value === 'string') writer.text(value);
  else if (typeof value === 'number') writer.number(value);
  else if (typeof value === 'boolean') writer.simple(value ? Initial.True & 31 : Initial.False & 31);
  else if (value === null) writer.simple(Initial.Null & 31);
  else if (value === undefined) writer.simple(Initial.Undefined & 31);
  else if (typeof value === 'bigint' && isArgument(value < 0 ? ~value : value)) writer.integer(value);
  else writeOther(value as object, writer);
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

export function writeOther(value: object, writer: Writer): void {
  const { types, write } = writer.config;
  const prototype = Object.getPrototypeOf(value);
  if (types.size) {
    const kind = isPlain(prototype) || value.constructor === Array ? 'objects' : 'instances';
    if (writeByPredicate(value, writer, kind)) return;
    for (let type = prototype; type; type = Object.getPrototypeOf(type)) {
      const mapping = types.get(type);
      if (mapping) return mapping.write(value, writer);
    }
  }
  if (value instanceof Uint8Array) writer.bytes(value);
  else if (value instanceof Map) (write.map ?? writeMap)(value, writer);
  else if (Array.isArray(value)) (write.array ?? writeArray)(value, writer);
  else if (isPlain(prototype)) (write.object ?? writeObject)(value as Record<string, unknown>, writer);
  else if (value instanceof Tagged) {
    // Nothing has checked that the codec reads this tag, or that the content suits it.
    if (writer.config.unknownTags !== 'keep' || writer.config.tags.has(narrow(value.tag))) writer.verify();
    writer.tagged(value.tag, value.value, value);
  } else if (value instanceof Simple) writer.simple(value.value);
  else if (value instanceof Float) writer.float(value.value);
  else if ((value as SelfWriting)[writeSelf]) (value as SelfWriting)[writeSelf](writer);
  else if (builtinName(value) === 'Map') (write.map ?? writeMap)(value as Map<unknown, unknown>, writer);
  else {
    const bytes = asBytes(value);
    if (bytes) writer.bytes(bytes);
    else (write.fallback ?? failUnmapped)(value, writer);
  }
}

export function failUnmapped(value: unknown, writer: Writer): never {
  const builtin = builtinName(value);
  const name = (builtin === 'Object' && (value as object).constructor?.name) || builtin;
  const isStandard = builtin.endsWith('Array') || ['Date', 'Set', 'BigInt', 'URL'].includes(builtin);
  const remedy = isStandard
    ? 'standardTags() of @cborkit/tags'
    : 'instancesAsMaps() or useToJSON() of @cborkit/mapping';
  writer.fail(
    EncodeError,
    'unmapped',
    `nothing encodes this ${name}: add ${builtin === 'Object' || isStandard ? `${remedy}, or ` : ''}a defineTag()`,
  );
}
