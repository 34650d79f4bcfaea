import { isArgument } from '../config.js';
import { EncodeError } from '../errors.js';
import type { PredicateMapping } from '../extension.js';
import { asBytes, builtinName } from '../runtime.js';
import { Float, Simple, Tagged } from '../values.js';
import { writeEntries } from './keys.js';
import type { Writer } from './writer.js';

/** A value with a method under this key writes itself, in any codec that has no mapping for it. */
export const writeSelf: unique symbol = /* @__PURE__ */ Symbol.for('cborkit.write');

export interface SelfWriting {
  /** Writes exactly one item. */
  [writeSelf](writer: Writer): void;
}

export function writeValue(value: unknown, writer: Writer): void {
  const isObject = typeof value === 'object' && value !== null;
  const prototype = isObject && Object.getPrototypeOf(value);
  const isPlain = isObject && (Array.isArray(value) || !prototype || !Object.getPrototypeOf(prototype));
  const isPrimitive =
    !isObject &&
    (typeof value === 'bigint'
      ? isArgument(value < 0 ? ~value : value)
      : typeof value !== 'symbol' && typeof value !== 'function');
  const types = writer.config.types;
  for (const mapping of types.values() as Iterable<PredicateMapping>) {
    if (!mapping.test) continue;
    if (isPrimitive ? mapping.sees !== 'all' : isPlain && mapping.sees === 'instances') continue;
    if (mapping.test(value)) return mapping.write(value, writer);
  }
  if (!isPrimitive) {
    for (let type = Object.getPrototypeOf(value); type; type = Object.getPrototypeOf(type)) {
      const mapping = types.get(type);
      if (mapping) return mapping.write(value, writer);
    }
  }
  if (typeof value === 'string') return writer.text(value);
  if (typeof value === 'number') return writer.number(value);
  if (typeof value === 'boolean') return writer.simple(value ? 21 : 20);
  if (value == null) return writer.simple(value === null ? 22 : 23);
  if (isPrimitive) return writer.integer(value as bigint);
  if (Array.isArray(value)) {
    writer.array(value.length, value);
    for (let index = 0, n = value.length; index < n; index++) {
      try {
        writeValue(value[index], writer);
      } catch (error) {
        throw writer.under(index, error);
      }
    }
    return writer.leave();
  }
  if (isPlain) {
    const object = value as Record<string, unknown>;
    if (writer.config.write.object) return writer.config.write.object(object, writer);
    const keys = Object.keys(object).filter(
      (k) => writer.config.undefinedProperties === 'keep' || object[k] !== undefined,
    );
    return writeEntries(writer, keys, (index) => writeValue(object[keys[index]], writer), value);
  }
  const bytes = asBytes(value);
  if (bytes) return writer.bytes(bytes);
  if (value instanceof Map || builtinName(value) === 'Map') {
    const map = value as Map<unknown, unknown>;
    const values = [...map.values()];
    return writeEntries(writer, [...map.keys()], (index) => writeValue(values[index], writer), value);
  }
  if (value instanceof Tagged) return writer.tagged(value.tag, value.value, value);
  if (value instanceof Simple) return writer.simple(value.value);
  if (value instanceof Float) return writer.float(value.value);
  if ((value as SelfWriting)[writeSelf]) return (value as SelfWriting)[writeSelf](writer);
  writer.fail(
    EncodeError,
    'unmapped',
    `nothing encodes this ${(value as object).constructor?.name}: add standardTags() of @cborkit/tags, or a defineTag()`,
  );
}
