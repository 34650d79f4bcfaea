import { asBytes, type Config, type Reader, type ReadItem, type WriteItem } from '@cborkit/core';
import { readElements } from './arrays.js';
import { fromJson } from './from-json.js';
import { uint8 } from './integers.js';
import { counted, describe, failFound, failValue, readOther } from './mismatch.js';
import type { Node, Place } from './node.js';
import { define, failSchema, isCount, nodeOf, type Schema } from './schema.js';

/** How the codec writes a string in the given place. */
export function textWriter({ write }: Config, place: Place): WriteItem<string> {
  const hook = place === 'content' ? undefined : ((place === 'key' ? write.key : undefined) ?? write.text);
  return hook ?? ((value, writer) => writer.plainText(value));
}

/** How the codec writes a byte string in the given place. */
export function bytesWriter({ write }: Config, place: Place, isFixed = false): WriteItem<Uint8Array> {
  const hook = place === 'content' ? undefined : ((isFixed ? write.fixedBytes : undefined) ?? write.bytes);
  return hook ?? ((value, writer) => writer.plainBytes(value));
}

/** The codec's way to read a byte string for a bytes destination, if it has one. */
export const bytesReader = ({ read }: Config, place: Place): ReadItem<Uint8Array> | undefined =>
  place === 'content' ? undefined : read.textAsBytes;

/** The way to read text for a bytes destination, if there is one. */
export const bytesFromText = (reader: Reader): ReadItem<Uint8Array> | undefined =>
  fromJson(reader)?.bytes ?? reader.config.read.textAsBytes;

export function text(): Schema<string> {
  const node: Node = {
    expected: 'text',
    kinds: ['text'],
    structure: { is: 'text' },
    empty: { make: () => '', test: (value) => value === '' },
    accepts: (value) => typeof value === 'string',
    reader: ({ config }) =>
      function read(reader): unknown {
        const major = reader.peek() >> 5;
        if (major === 3) return reader.text();
        if (major === 2 && config.read.bytesAsText) return config.read.bytesAsText(reader);
        return readOther(reader, node, read);
      },
    writer({ config }, place) {
      const write = textWriter(config, place);
      return (value, writer) =>
        typeof value === 'string' ? write(value, writer) : failValue(writer, node, value);
    },
  };
  return define(node);
}

/** A byte string of any length, or of exactly `length` bytes. */
export function bytes(length?: number): Schema<Uint8Array> {
  const isFixed = length !== undefined;
  if (isFixed && !isCount(length)) failSchema('bytes: the length must be a whole number');
  const hasLength = (value?: Uint8Array): value is Uint8Array =>
    value !== undefined && (!isFixed || value.length === length);
  const node: Node = {
    expected: isFixed ? counted(length, 'byte') : 'bytes',
    kinds: ['bytes'],
    structure: { is: 'bytes', length },
    // The length is part of a fixed array's type, so it is never empty.
    empty: length
      ? undefined
      : { make: () => new Uint8Array(), test: (value) => asBytes(value)?.length === 0 },
    accepts: (value) => hasLength(asBytes(value)),
    validate: asBytes,
    reader(binder, place) {
      const readBytes = bytesReader(binder.config, place);
      const readByte = isFixed && binder.read(nodeOf(uint8(), 'bytes'));
      return function read(reader: Reader): unknown {
        const major = reader.peek() >> 5;
        const start = reader.offset;
        let value: Uint8Array;
        const convert = major === 3 && bytesFromText(reader);
        if (major === 2) value = readBytes ? readBytes(reader) : reader.bytes();
        else if (convert) value = convert(reader);
        else if (major === 4 && (binder.config.write.fixedBytes || fromJson(reader)) && readByte) {
          value = new Uint8Array(readElements(reader, node, readByte, length, length) as number[]);
        } else return readOther(reader, node, read);
        if (hasLength(value)) return value;
        reader.start = start;
        failFound(reader, node.expected, describe(value));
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
  return define(node);
}
