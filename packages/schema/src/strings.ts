import { asBytes, type Config, type Reader, type ReadItem, type WriteItem } from '@cborkit/core';
import { Cost, Major, nextMajor } from '@cborkit/core/kit';
import { conversions, fromJson } from './facets.js';
import { counted, describe, failFound, failValue } from './mismatch.js';
import type { Node, Place } from './node.js';
import { readOther } from './other.js';
import { define, failSchema, isCount, type Schema } from './schema.js';

/** How the codec writes a string in the given place. */
export function textWriter({ write }: Config, place: Place): WriteItem<string> {
  const hook = place === 'content' ? undefined : ((place === 'key' ? write.key : undefined) ?? write.text);
  return hook ?? ((value, writer) => writer.plainText(value));
}

/** How the codec writes a byte string in the given place. */
export function bytesWriter(config: Config, place: Place, isFixed = false): WriteItem<Uint8Array> {
  const hook = place !== 'content' && ((isFixed && conversions(config).fixedBytes) || config.write.bytes);
  return hook || ((value, writer) => writer.plainBytes(value));
}

/** The codec's way to read a byte string for a bytes destination, if it has one. */
export const bytesReader = (config: Config, place: Place): ReadItem<Uint8Array> | undefined =>
  place === 'content' ? undefined : conversions(config).textAsBytes;

/** The way to read text for a bytes destination, if there is one. */
export const bytesFromText = (reader: Reader): ReadItem<Uint8Array> | undefined =>
  fromJson(reader.config)?.bytes ?? conversions(reader.config).textAsBytes;

/**
 * A text string.
 *
 * @example
 * s.bind(s.text()).decode(Uint8Array.of(0x61, 0x61)); // 'a'
 */
export function text(): Schema<string> {
  const node: Node = {
    expected: 'text',
    kinds: ['text'],
    structure: { is: 'text' },
    readsAsCodec: (initial) => initial >> 5 === Major.Text,
    accepts: (value) => typeof value === 'string',
    reader({ config }) {
      const { bytesAsText } = conversions(config);
      return function read(reader): unknown {
        const major = nextMajor(reader);
        if (major === Major.Text) return reader.text();
        return major === Major.Bytes && bytesAsText ? bytesAsText(reader) : readOther(reader, node, read);
      };
    },
    writer({ config }, place) {
      const write = textWriter(config, place);
      return (value, writer) =>
        typeof value === 'string' ? write(value, writer) : failValue(writer, node, value);
    },
  };
  return define(node, arguments[0]);
}

/** Reads an array of integers as bytes, and gives nothing if one of them is no byte. */
function readByteArray(reader: Reader): Uint8Array | undefined {
  const count = reader.array();
  const integers = [];
  while (reader.more(count, integers.length)) integers.push(Number(reader.integer()));
  reader.leave();
  reader.charge(Cost.Bytes);
  return integers.every((integer) => integer === (integer & 255)) ? new Uint8Array(integers) : undefined;
}

/**
 * A byte string of any length, or of exactly `length` bytes.
 *
 * @param length The only length that is accepted.
 * @example
 * const Hash = s.bytes(32);
 */
export function bytes(length?: number): Schema<Uint8Array> {
  const isFixed = length !== undefined;
  if (isFixed && !isCount(length)) failSchema('bytes: the length must be a whole number');
  const hasLength = (value?: Uint8Array): value is Uint8Array =>
    value !== undefined && (!isFixed || value.length === length);
  const node: Node = {
    expected: isFixed ? counted(length, 'byte') : 'bytes',
    kinds: ['bytes'],
    structure: { is: 'bytes', length },
    accepts: (value) => hasLength(asBytes(value)),
    validate: asBytes,
    readsAsCodec: (initial, config) =>
      !isFixed && initial >> 5 === Major.Bytes && !config.read.bytes && !conversions(config).textAsBytes,
    reader(binder, place) {
      const readBytes = bytesReader(binder.config, place);
      const { fixedBytes } = conversions(binder.config);
      return function read(reader: Reader): unknown {
        const major = nextMajor(reader);
        const start = reader.offset;
        let value: Uint8Array | undefined;
        const convert = major === Major.Text && bytesFromText(reader);
        if (major === Major.Bytes) value = readBytes ? readBytes(reader) : reader.bytes();
        else if (convert) value = convert(reader);
        else if (major === Major.Array && isFixed && (fixedBytes || fromJson(reader.config))) {
          value = readByteArray(reader);
        } else return readOther(reader, node, read);
        if (hasLength(value)) return value;
        failFound(reader, node.expected, value ? describe(value) : 'an array', start);
      };
    },
    writer({ config }, place) {
      const write = bytesWriter(config, place, isFixed);
      return (value, writer) => {
        const view = asBytes(value);
        return hasLength(view) ? write(view, writer) : failValue(writer, node, value);
      };
    },
  };
  return define(node, arguments[1]);
}
