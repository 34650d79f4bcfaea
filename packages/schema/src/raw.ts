import { asBytes, compareBytes, decoderFor, EncodeError, type WriteItem, type Writer } from '@cborkit/core';
import { Raw, type RawValue, readRaw, readRawValue } from '@cborkit/raw';
import { fits, gradeOf } from './grade.js';
import { failValue, messageOf } from './mismatch.js';
import type { Node } from './node.js';
import { dataAt, isFromPrototype, isObject } from './objects.js';
import { define, nodeOf, type Schema } from './schema.js';

/** An item kept undecoded, and written back byte for byte. */
export function raw(): Schema<Raw> {
  const node: Node = {
    expected: 'any item',
    expectedValue: 'a Raw',
    kinds: ['any'],
    accepts: (value) => value instanceof Raw,
    admits: () => true,
    reader: () => readRaw,
    writer: () => (value, writer) =>
      value instanceof Raw ? writer.raw(value.bytes) : failValue(writer, node, value),
  };
  return define(node, arguments[0]);
}

interface Original<Value = unknown> {
  readonly value: Value;
  readonly bytes?: Uint8Array;
}

/** Writers that are encoding values only to compare them. Comparing again inside would take exponential time. */
const comparing = /* @__PURE__ */ new WeakSet<Writer>();

// Only a recursive schema copies bytes this deep, and it copies them again at every level.
const chargedDepth = 16;

const bytesOf = (original: object) => dataAt(original, 'bytes');

const isOriginal = (value: unknown): value is Original =>
  isObject(value) &&
  'value' in value &&
  !isFromPrototype(value, 'value') &&
  (bytesOf(value) === undefined || !!asBytes(bytesOf(value)));

/**
 * A value with the bytes it came from. Those are written back, unless the value has changed.
 *
 * @param schema The schema of the value.
 * @example
 * const { value, bytes } = s.bind(s.withBytes(s.int())).decode(Uint8Array.of(0x18, 1));
 */
export function withBytes<Output, Input>(
  schema: Schema<Output, Input>,
): Schema<Pick<RawValue<Output>, 'value' | 'bytes'>, Original<Input>> {
  const inner = nodeOf(schema, 'withBytes');
  const node: Node = {
    get expected() {
      return inner.expected;
    },
    expectedValue: 'an object with a value, and perhaps its bytes',
    members: () => [inner],
    converts: true,
    accepts: isOriginal,
    fits: (original) => isOriginal(original) && fits(inner, original.value),
    grade: ({ value }: Original, grades) => gradeOf(inner, value, grades),
    validate(original: Original, validator) {
      const bytes = bytesOf(original);
      // Only a codec can make the bytes that the output must have.
      if (!bytes) validator.report('expected bytes, found no such field', 'bytes');
      return { value: validator.child('value', inner, original.value), bytes };
    },
    reader(binder, place) {
      const read = binder.read(inner, place);
      return (reader) => {
        const start = reader.offset;
        const original = readRawValue(reader, read);
        if (reader.depth > chargedDepth && reader.config.bytes === 'copy') {
          reader.items += reader.offset - start;
          if (reader.items > reader.config.maxItems) reader.failLimit('maxItems');
        }
        return original;
      };
    },
    writer(binder, place) {
      const write = binder.write(inner, place);
      const { decode } = decoderFor(binder.config, binder.read(inner, place));
      return (original, writer) => {
        if (!isOriginal(original)) failValue(writer, node, original);
        const { value } = original;
        const bytes = asBytes(bytesOf(original));
        if (!bytes || comparing.has(writer)) return write(value, writer);
        let decoded: unknown;
        try {
          decoded = decode(bytes);
        } catch (cause) {
          const message = `the original bytes are refused: ${messageOf(cause)}`;
          throw new EncodeError(message, { code: 'bad-original', cause });
        }
        if (encodeAlike(writer, write, value, decoded)) writer.raw(bytes);
        else write(value, writer);
      };
    },
  };
  return define(node, arguments[1]);
}

/** Whether two values have the same encoding. Writes nothing. */
function encodeAlike(writer: Writer, write: WriteItem, first: unknown, second: unknown): boolean {
  const start = writer.offset;
  let middle: number;
  comparing.add(writer);
  try {
    write(first, writer);
    middle = writer.offset;
    write(second, writer);
  } finally {
    comparing.delete(writer);
  }
  const { output, offset: end } = writer;
  writer.offset = start;
  return !compareBytes(output.subarray(start, middle), output.subarray(middle, end));
}
