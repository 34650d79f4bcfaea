import { type Codec, createCodec, createDecoder, type DecodedFirst, type Decoder } from '@cborkit/core';
import { standardTags } from '@cborkit/tags';

const options = { extensions: /* @__PURE__ */ standardTags() };

/**
 * A codec with the standard tags, to extend or to hand to a schema or a stream.
 * @example
 * const codec = standardCodec.extend({ extensions: [deterministic()], maxDepth: 32 });
 */
export const standardCodec: Codec = /* @__PURE__ */ createCodec(options);

// The decoder is apart from the codec, so that a program that only decodes bundles no encoder. It is made
// on first use, which keeps the import quick. Encoding needs the codec, which reads back unchecked content.
let decoder: Decoder | undefined;

const standardDecoder = () => (decoder ??= createDecoder(options));

// Every argument is passed on, so that the core refuses options that a call would ignore.

/**
 * Encodes one item, with the standard tags. For options, extend `standardCodec`.
 * @param value JSON data, bytes, or a `Date`, `bigint`, `Set`, `Map`, `URL` or typed array, nested in any way.
 * @example
 * encode({ at: new Date(0) }); // a1 62 61 74 c1 00
 */
export const encode: (value: unknown) => Uint8Array<ArrayBuffer> = (...given) =>
  standardCodec.encode(...given);

/**
 * Decodes one item, with the standard tags. For options, extend `standardCodec`.
 * @param bytes Exactly one item. If more may follow, use `decodeFirst`.
 * @example
 * decode(Uint8Array.of(0xc1, 0x00)); // new Date(0)
 */
export const decode: (bytes: Uint8Array | ArrayBuffer) => unknown = (...given) =>
  standardDecoder().decode(...given);

/**
 * Decodes the first item, with the standard tags, and returns it with a view of the bytes after it.
 * @param bytes An item, followed by anything.
 * @example
 * decodeFirst(Uint8Array.of(0x01, 0xff)); // { value: 1, rest: Uint8Array.of(0xff) }
 */
export const decodeFirst: (bytes: Uint8Array | ArrayBuffer) => DecodedFirst = (...given) =>
  standardDecoder().decodeFirst(...given);
