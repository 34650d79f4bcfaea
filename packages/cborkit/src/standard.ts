import {
  type Codec,
  createCodec,
  createDecoder,
  type Decode,
  type DecodedFirst,
  type Decoder,
  type ItemDecoder,
} from '@cborkit/core';
import { standardTags } from '@cborkit/tags';

// Both are made on first use, which keeps the import quick. The decoder is apart, so that a program that only
// decodes bundles no encoder. Encoding needs the whole codec, which reads back content that nothing has checked.
let codec: Codec | undefined;
let decoder: Decoder | undefined;

const madeCodec = () => (codec ??= createCodec({ extensions: standardTags() }));
const madeDecoder = () => (decoder ??= createDecoder({ extensions: standardTags() }));

/**
 * A codec with the standard tags, to extend or to hand to a schema or a stream.
 * @example
 * const codec = standardCodec.extend({ extensions: [deterministic()], maxDepth: 32 });
 */
export const standardCodec: Codec = /* @__PURE__ */ Object.freeze({
  get config() {
    return madeCodec().config;
  },
  get read() {
    return madeCodec().read;
  },
  get write() {
    return madeCodec().write;
  },
  get decode() {
    return madeCodec().decode;
  },
  get decodeFirst() {
    return madeCodec().decodeFirst;
  },
  get encode() {
    return madeCodec().encode;
  },
  get encodeInto() {
    return madeCodec().encodeInto;
  },
  get extend() {
    return madeCodec().extend;
  },
});

// Every argument is passed on, so that the core refuses options that a call would ignore.

/**
 * Encodes one item, with the standard tags. For options, extend `standardCodec`.
 * @param value JSON data, bytes, or a `Date`, `bigint`, `Set`, `Map`, `URL` or typed array, nested in any way.
 * @example
 * encode({ at: new Date(0) }); // a1 62 61 74 c1 00
 */
export const encode: (value: unknown) => Uint8Array<ArrayBuffer> = (...given) => madeCodec().encode(...given);

/**
 * Decodes one item, with the standard tags. For options, extend `standardCodec`.
 * A type argument, as in `decode<User>(bytes)`, is taken on trust: bind a schema to have it checked.
 * @param bytes Exactly one item. If more may follow, use `decodeFirst`.
 * @example
 * decode(Uint8Array.of(0xc1, 0x00)); // new Date(0)
 */
export const decode: ItemDecoder['decode'] & Decode = (...given: [Uint8Array | ArrayBuffer]) =>
  madeDecoder().decode<never>(...given);

/**
 * Decodes the first item, with the standard tags, and returns it with a view of the bytes after it.
 * @param bytes An item, followed by anything.
 * @example
 * decodeFirst(Uint8Array.of(0x01, 0xff)); // { value: 1, rest: Uint8Array.of(0xff) }
 */
export const decodeFirst: (bytes: Uint8Array | ArrayBuffer) => DecodedFirst = (...given) =>
  madeDecoder().decodeFirst(...given);
