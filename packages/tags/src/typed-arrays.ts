import {
  checkOptions,
  type Extension,
  type Reader,
  type TagEntry,
  Tagged,
  type TypeMapping,
  type Writer,
} from '@cborkit/core';
import { builtinName, fromHalf } from '@cborkit/core/kit';
import { foreignName } from './classes.js';
import { failContent } from './content.js';

export interface TypedArrayOptions {
  /** The byte order written. Both are read. Default: `little`. */
  byteOrder?: 'little' | 'big';
}

type ArrayClass = { new (buffer: ArrayBufferLike): { reverse(): unknown }; prototype: unknown; name: string };

// A tag's low bits spell its elements (RFC 8746 section 2.1): float, signed, little-endian, and two for the size.
const elementSize = (tag: number) => (tag < 80 ? 1 : 2) << (tag & 3);
const isLittleEndian = (tag: number) => (tag & 4) > 0;

function classOf(tag: number): ArrayClass {
  const size = elementSize(tag);
  const kind = tag < 80 ? (size > 4 ? 'Big' : '') + (tag & 8 ? 'Int' : 'Uint') : 'Float';
  return (globalThis as unknown as Record<string, ArrayClass>)[
    `${kind}${size * 8}${tag === 68 ? 'Clamped' : ''}Array`
  ];
}

const isHostLittle = /* @__PURE__ */ (() => new Uint8Array(Uint16Array.of(1).buffer)[0] > 0)();

/**
 * Tags 64 to 87 (RFC 8746): typed arrays. A `Uint8Array` is still written as a plain byte string.
 * @param options The byte order that is written.
 * @example
 * const codec = createCodec({ extensions: [typedArrays()] });
 * codec.decode(codec.encode(Float32Array.of(1.5))); // a Float32Array
 */
export function typedArrays(options: TypedArrayOptions = {}): Extension {
  const { byteOrder = 'little' } = checkOptions('typedArrays', options, { byteOrder: ['little', 'big'] });
  const tags: TagEntry[] = [];
  const types: TypeMapping[] = [];
  /** The tag that is written, by the name of a class. */
  const written = new Map<string, number>();
  const write = (array: ArrayBufferView, writer: Writer) => {
    const tag = written.get(builtinName(array)) as number;
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    writer.tagged(
      tag,
      isLittleEndian(tag) === isHostLittle ? bytes : reverseEach(bytes.slice(), elementSize(tag)),
    );
  };
  for (let tag = 64; tag < 88; tag++) {
    // Tag 76 is reserved.
    if (tag === 76) continue;
    const type = classOf(tag);
    tags.push({ tag, read: (reader) => read(reader, tag, type) });
    if (type && tag > 64 && (elementSize(tag) === 1 || isLittleEndian(tag) === (byteOrder === 'little'))) {
      written.set(type.name, tag);
      types.push({ class: type, write });
    }
  }
  types.push({ test: (value) => written.has(foreignName(value)), sees: 'instances', write });
  return { name: 'typedArrays', settings: { byteOrder }, tags, types };
}

function read(reader: Reader, tag: number, type: ArrayClass): unknown {
  const size = elementSize(tag);
  const view = reader.bytes(true);
  if (view.length % size) failContent(reader, tag, 'wrong array length');
  reader.charge(view.length);
  // A buffer of their own is what aligns the elements.
  const bytes = view.slice();
  // JavaScript has no 128-bit float, so these stay as they came.
  if (size > 8) return new Tagged(tag, bytes);
  if (isLittleEndian(tag) !== isHostLittle) reverseEach(bytes, size);
  // Not every runtime has `Float16Array`, and a `Float32Array` holds every half float exactly.
  return tag < 80 || size > 2
    ? new type(bytes.buffer)
    : new Float32Array(new Uint16Array(bytes.buffer)).map(fromHalf);
}

/** Reversing all bytes and then the order of the elements leaves each in its place, with its bytes reversed. */
function reverseEach(bytes: Uint8Array, size: number): Uint8Array {
  new (classOf(64 + Math.log2(size)))(bytes.reverse().buffer).reverse();
  return bytes;
}
