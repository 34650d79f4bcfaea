import {
  checkOptions,
  type Extension,
  type Reader,
  Tagged,
  type TypeMapping,
  type Writer,
} from '@cborkit/core';
import { builtinName, foreignName } from './classes.js';
import { failContent } from './content.js';

export interface TypedArrayOptions {
  /** The byte order written. Both are read. Default: `little`. */
  byteOrder?: 'little' | 'big';
}

type ArrayClass = { new (buffer: ArrayBuffer): ArrayBufferView; prototype: unknown; name: string };

/** The big-endian tag of each class (RFC 8746 section 2.1). Little-endian is 4 more, given several bytes. */
const tagOf: Record<string, number> = {
  Uint16Array: 65,
  Uint32Array: 66,
  BigUint64Array: 67,
  Uint8ClampedArray: 68,
  Int8Array: 72,
  Int16Array: 73,
  Int32Array: 74,
  BigInt64Array: 75,
  Float16Array: 80,
  Float32Array: 81,
  Float64Array: 82,
};

const classNamed = (name: string) => (globalThis as unknown as Record<string, ArrayClass>)[name];
const elementSize = (tag: number) => (tag < 80 ? 1 : 2) << (tag & 3);
const isHostLittle = /* @__PURE__ */ (() => new Uint8Array(Uint16Array.of(1).buffer)[0] === 1)();
const isForeignArray = (value: unknown) =>
  ArrayBuffer.isView(value) && Object.hasOwn(tagOf, foreignName(value));

/**
 * Tags 64 to 87 (RFC 8746): typed arrays. A `Uint8Array` is still written as a plain byte string.
 * @param options The byte order that is written.
 * @example
 * const codec = createCodec({ extensions: [typedArrays()] });
 * codec.decode(codec.encode(Float32Array.of(1.5))); // a Float32Array
 */
export function typedArrays(options: TypedArrayOptions = {}): Extension {
  const isLittle = checkOptions('typedArrays', options, { byteOrder: ['little', 'big'] }).byteOrder !== 'big';
  const write = (array: ArrayBufferView, writer: Writer) => {
    const tag = tagOf[builtinName(array)];
    const size = elementSize(tag);
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    writer.tagged(
      size > 1 && isLittle ? tag + 4 : tag,
      isLittle === isHostLittle ? bytes : reverseEach(bytes.slice(), size),
    );
  };
  const names = Object.keys(tagOf);
  const types: TypeMapping[] = names.filter(classNamed).map((name) => ({ class: classNamed(name), write }));
  const readerOf = (tag: number) => {
    const bigEndianTag = elementSize(tag) > 1 ? tag & ~4 : tag;
    if (bigEndianTag === 83) return readQuads;
    if (bigEndianTag === 80) return (reader: Reader) => widenHalves(readElements(reader, tag));
    const type = classNamed(names.find((name) => tagOf[name] === bigEndianTag) ?? 'Uint8Array');
    return (reader: Reader) => new type(readElements(reader, tag));
  };
  // Tag 76 is reserved.
  const tags = Array.from({ length: 24 }, (_, index) => 64 + index).filter((tag) => tag !== 76);
  return {
    name: 'typedArrays',
    settings: { isLittle },
    tags: tags.map((tag) => ({ tag, read: readerOf(tag) })),
    types: [...types, { test: isForeignArray, sees: 'instances', write }],
  };
}

function readWholeElements(reader: Reader, tag: number): Uint8Array {
  const bytes = reader.bytes(true);
  const size = elementSize(tag);
  if (bytes.length % size) failContent(reader, tag, `the length is no multiple of ${size}`);
  reader.charge(bytes.length);
  return bytes.slice();
}

/** The elements in the host's byte order, in a buffer of their own, which is what aligns them. */
function readElements(reader: Reader, tag: number): ArrayBuffer {
  const bytes = readWholeElements(reader, tag);
  if ((tag & 4) > 0 !== isHostLittle) reverseEach(bytes, elementSize(tag));
  return bytes.buffer as ArrayBuffer;
}

/** JavaScript has no 128-bit float, so these stay as they came. */
const readQuads = (reader: Reader, tag: number | bigint) =>
  new Tagged(tag, readWholeElements(reader, Number(tag)));

function reverseEach(bytes: Uint8Array, size: number): Uint8Array {
  for (let start = 0; size > 1 && start < bytes.length; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
  return bytes;
}

/** Not every runtime has `Float16Array`, and a `Float32Array` holds every half float exactly. */
function widenHalves(buffer: ArrayBuffer): Float32Array {
  const halves = new Uint16Array(buffer);
  return new Float32Array(halves.length).map((_, index) => {
    const exponent = (halves[index] >> 10) & 31;
    const fraction = halves[index] & 1023;
    const sign = halves[index] >> 15 ? -1 : 1;
    if (exponent === 31) return fraction ? Number.NaN : sign * Infinity;
    return sign * (exponent ? (fraction + 1024) * 2 ** (exponent - 25) : fraction * 2 ** -24);
  });
}
